const PASSWORD = /(:\/\/[^\s/:@"]*:)[^\s/"]*@/g;
const SECRET_IN_QUERY =
  /([?&][\w-]*(?:pass(?:word|wd)?|pwd|token|secret|sig(?:nature)?|key|auth)=)[^\s&#"]+/gi;

/** Hides the passwords and tokens of any addresses in a text, which may then be logged or shown. */
export const withoutSecrets = (text: string): string =>
  text.includes('://') ? text.replace(PASSWORD, '$1***@').replace(SECRET_IN_QUERY, '$1***') : text;
