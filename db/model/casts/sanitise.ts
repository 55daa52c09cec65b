import sanitizeHtml from 'sanitize-html';

const STORED: sanitizeHtml.IOptions = {
  allowedTags: [...sanitizeHtml.defaults.allowedTags, 'img', 'del', 'ins'],
  allowedSchemesByTag: { img: ['http', 'https', 'data'] },
};

const INERT: sanitizeHtml.IOptions = {
  ...STORED,
  allowedAttributes: { a: ['title'], img: ['src', 'alt', 'title', 'width', 'height'] },
  transformTags: {
    a: (tagName, { href = '' }) => ({ tagName, attribs: { title: href } }),
    img: (tagName, { src = '', alt = '', ...others }) => ({
      tagName,
      attribs: src.startsWith('data:image/') ? { ...others, src, alt } : { alt: `[Picture: ${alt || src}]` },
    }),
  },
};

/** Keeps text markup, tables, links and pictures. Scripts, styles, frames, forms and event handlers go. */
export const sanitise = (html: string) => sanitizeHtml(html, STORED);

/** Sanitised, and with no address left that a browser could fetch or follow. */
export const inertHtml = (html: string) => sanitizeHtml(html, INERT);
