/** What differs between a browser and Node. `node.ts` replaces both. */
export const platform = {
  async read(url: URL): Promise<BufferSource> {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${url.href} answered with status ${response.status.toString()}`);
    return response.arrayBuffer();
  },
  connect: (url: string, protocols: string[]): WebSocket => new WebSocket(url, protocols),
};
