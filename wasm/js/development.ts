// The entry point for development servers. Some of them move a package's scripts away from its other
// files, so here the module comes inside a script.

import { base64 } from "./generated/inline.js";
import { platform } from "./platform.js";

platform.read = () => Promise.resolve(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)));

export * from "./index.js";
