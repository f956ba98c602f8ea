import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [react()],
  // Nothing is inlined, so that the content security policy can stay strict.
  build: { outDir: "../api/static", emptyOutDir: true, assetsInlineLimit: 0 },
  server: { proxy: { "^/api/": { target: "http://127.0.0.1:8000", ws: true } } },
});
