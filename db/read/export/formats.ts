/** Each is also its files' extension. */
export const EXPORT_FORMATS = ['csv', 'json', 'ndjson', 'xlsx', 'sql'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];
