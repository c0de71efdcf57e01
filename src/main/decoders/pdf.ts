import { PDFiumLibrary } from '@hyzyla/pdfium';
import type { Size } from '../../core/media';
import { causeOf } from '../../core/problem';
import { placeStill } from '../../core/stage/geometry';
import { NEEDS_PASSWORD, readWasm, type Decoder } from './decoder';

export async function openPdf(bytes: Buffer): Promise<Decoder> {
  const library = await PDFiumLibrary.init({ wasmBinary: new Uint8Array(readWasm('pdfium')).buffer });
  const document = await library.loadDocument(bytes).catch((thrown: unknown) => {
    throw new Error(/password|security/i.test(causeOf(thrown)) ? NEEDS_PASSWORD : 'its pages cannot be read');
  });
  const pages = document.getPageCount();
  if (!pages) throw new Error('it has no pages');
  const sizeOf = (page: number): Size => {
    const { originalWidth: width, originalHeight: height } = document.getPage(page - 1).getOriginalSize();
    if (!(width > 0 && height > 0)) throw new Error(`its page ${page} cannot be read`);
    return { width, height };
  };
  return {
    facts: () => ({ pages, size: sizeOf(1) }),
    async draw(page, screen) {
      const fitted = placeStill(sizeOf(page), 1, 'screen', screen);
      const size = {
        width: Math.max(1, Math.round(fitted.width)),
        height: Math.max(1, Math.round(fitted.height)),
      };
      document.initializeFormFields();
      const { width, height, data } = await document
        .getPage(page - 1)
        .render({ ...size, render: 'bitmap', renderFormFields: true });
      return { width, height, rgba: data };
    },
  };
}
