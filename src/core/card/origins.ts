const SITE = /^(?:(https?):\/\/)?(?:[^/@]*@)?([a-z\d](?:[a-z\d.-]*[a-z\d])?)(?::(\d{1,5}))?(?:[/?#].*)?$/;
const USUAL_PORTS: Partial<Record<string, string>> = { http: '80', https: '443' };

/** The origins that people mean by one site: with and without `www.`, and by HTTPS too. Undefined if it is none. */
export function originsOfSite(text: string): string[] | undefined {
  const [, scheme, host, port] = SITE.exec(text.toLowerCase()) ?? [];
  if (!host || Number(port) > 65_535) return undefined;
  const bare = host.replace(/^www\./, '');
  const hosts = /\.[a-z]/.test(bare) ? [bare, `www.${bare}`] : [host];
  return (scheme === 'https' ? [scheme] : ['http', 'https']).flatMap((one) =>
    hosts.map((name) => `${one}://${name}${port && port !== USUAL_PORTS[one] ? `:${port}` : ''}`),
  );
}

export function parseOrigins(list: string): string[] | undefined {
  const sites = list.split(/[\s,;]+/).map(originsOfSite);
  return sites.every((origins) => origins !== undefined) ? sites.flat() : undefined;
}
