/** Whether Laravel's `env()` would turn this text into true, false, null or empty text. */
export const isLaravelWord = (value: string) => /^(?:true|false|null|empty)$/i.test(value.replace(/^\((.*)\)$/, '$1'));
