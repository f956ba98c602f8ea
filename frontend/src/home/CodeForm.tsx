import { useState } from "react";
import { useLocation } from "wouter";
import { TextField } from "../ui/inputs";
import { Card, Form, Problem } from "../ui/parts";

export function CodeForm({ tried = "", refusal }: { tried?: string; refusal?: string }) {
  const [, navigate] = useLocation();
  const [code, setCode] = useState(tried);
  return (
    <Card title="Join an auction">
      <Form onSubmit={() => navigate(`/join/${code.replace(/[^a-z0-9]/gi, "") || "-"}`)}>
        <TextField
          label="Join code"
          hint="The auctioneer shows it, or sends you a private link."
          required
          className="code"
          autoCapitalize="characters"
          autoComplete="off"
          value={code}
          onChange={setCode}
        />
        <Problem text={refusal} />
        <button className="primary">Continue</button>
      </Form>
    </Card>
  );
}
