// The entry point for Node, which cannot fetch files and, before version 22, has no WebSocket.

import { readFile } from "node:fs/promises";

import NodeWebSocket from "ws";

import { platform } from "./platform.js";
import { MAX_PACKET_BYTES } from "./socket.js";

platform.read = (url) => readFile(url);
platform.connect = (url, protocols) =>
  new NodeWebSocket(url, protocols, {
    maxPayload: MAX_PACKET_BYTES,
    perMessageDeflate: false,
  }) as unknown as WebSocket;

export * from "./index.js";
