import pluralize from 'pluralize';

/** `InvoiceLine`, `invoiceLine` and `invoice_line` all give `invoice_line`. */
export function snakeCase(name: string): string {
  return name
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, '_')
    .replace(/[\s-]+/g, '_')
    .toLowerCase();
}

export function singular(name: string): string {
  return pluralize.singular(name);
}

/** `user` for `user_id`, `userId` and `UserID`; null for a name that does not end so. */
export function withoutIdSuffix(column: string): string | null {
  return (/^(.+)_(?:id|uuid)$/i.exec(column) ?? /^(.*[a-z\d])(?:Id|ID)$/.exec(column))?.[1] ?? null;
}

/** What a table's name comes to once case and number are set aside. */
export function nounOf(name: string): string {
  return singular(snakeCase(name));
}
