import { manual } from "./manual.js";

export default {
  plugins: [manual],
  // Relative addresses let the page be hosted in any folder.
  base: "./",
  build: {
    // The oldest browsers that docs/javascript.md promises.
    target: ["chrome111", "edge111", "firefox114", "safari16.4"],
    // The content security policy admits no inline script or data address.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
  },
  worker: { format: "es" },
};
