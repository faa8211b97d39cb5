export default {
  // Relative addresses let the page be hosted in any folder.
  base: "./",
  // The content security policy admits no inline script or data address.
  build: { assetsInlineLimit: 0, modulePreload: { polyfill: false } },
  worker: { format: "es" },
};
