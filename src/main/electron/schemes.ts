import { protocol } from 'electron';

export const STAGE_SCHEME = 'vitrine';
/** A card's web pages. They have a session of their own, which does not know the stage's scheme. */
export const PAGE_SCHEME = 'vitrine-page';

/** Has to be called before Electron is ready. */
export function registerSchemes(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true };
  protocol.registerSchemesAsPrivileged([STAGE_SCHEME, PAGE_SCHEME].map((scheme) => ({ scheme, privileges })));
}
