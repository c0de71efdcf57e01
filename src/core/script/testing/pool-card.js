import { createHash } from 'node:crypto';

/** The files of a card that keeps these in a pool, as BrightAuthor does. One that is undefined is only listed. */
export function poolOf(media) {
  const names = Object.keys(media);
  const show = `<show>${names.map((name) => `<item file="${name}"/>`).join('')}</show>`;
  const entries = Object.entries({ ...media, 'show.xml': Buffer.from(show) }).map(([name, content]) => {
    const hash = createHash('sha1').update(name).digest('hex');
    return { name, hash, content, path: `pool/${hash.at(-2)}/${hash.at(-1)}/sha1-${hash}` };
  });
  const downloads = entries.map(
    ({ name, hash }) =>
      `<download><name>${name}</name><hash method="SHA1">${hash}</hash><size>1</size></download>`,
  );
  return {
    'local-sync.xml': Buffer.from(
      `\ufeff<sync name="Simple"><meta><client><unitName>Foyer</unitName></client></meta><files>${downloads.join('\r\n')}</files></sync>`,
    ),
    ...Object.fromEntries(entries.flatMap(({ path, content }) => (content ? [[path, content]] : []))),
  };
}

/** Plays the show of `poolOf` round and round, with a second for each picture. */
export const POOL_SCRIPT = [
  'spec = CreateObject("roSyncSpec") : spec.ReadFromFile("local-sync.xml")',
  'print spec.LookupMetadata("client", "unitName")',
  'files = CreateObject("roAssetPoolFiles", CreateObject("roAssetPool", "pool"), spec.GetAssets("download"))',
  'show = CreateObject("roXMLElement") : show.ParseFile(files.GetPoolFilePath("show.xml"))',
  'port = CreateObject("roMessagePort") : v = CreateObject("roVideoPlayer") : v.SetPort(port)',
  'i = CreateObject("roImagePlayer") : i.SetDefaultMode(1)',
  'while true : for each item in show.item',
  'path = files.GetPoolFilePath(item@file)',
  'if path = "" then',
  'print "no " + item@file',
  'else if right(item@file, 3) = "mp4" then',
  'v.PlayFile({Filename: path}) : i.StopDisplay() : while wait(0, port) <> 8 : end while',
  'else',
  'i.DisplayFile(path) : sleep(1000)',
  'end if',
  'next : end while',
];
