import { Link } from "wouter";
import type { SavedSeat } from "../api/keys";
import { Card } from "../ui/parts";

export function SeatList({ seats }: { seats: SavedSeat[] }) {
  if (!seats.length) return null;
  return (
    <Card title="Your seats">
      <ul className="lines">
        {seats.map((seat) => (
          <li key={seat.key}>
            <Link href={`/bid/${seat.key}`}>
              Continue as {seat.name} in {seat.title}
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  );
}
