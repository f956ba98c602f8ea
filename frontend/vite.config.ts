import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [react()],
  build: {
    outDir: "../api/static",
    emptyOutDir: true,
    // Nothing is inlined, so that the content security policy can stay strict.
    assetsInlineLimit: 0,
    // A test holds the first load to its compressed size instead.
    chunkSizeWarningLimit: 700,
    // public/assets/browser-check.js turns older ones away.
    target: ["ios15", "safari15", "chrome100", "edge100", "firefox100"],
  },
  server: { proxy: { "^/api/": { target: "http://127.0.0.1:8000", ws: true } } },
});
