/** A column that says whether a row is active, or published. */
export interface Flag {
  kind: 'active' | 'draft';
  column: string;
  /** What the column says of a row that is active or published. */
  on: boolean;
}

/** A text with `{{ … }}` in it. It goes to the browser with its model, so its code is kept beside it. */
export interface Template {
  source: string;
  /** The columns that it reads. */
  columns: string[];
}

type View = 'list' | 'show' | 'create' | 'edit';

/** How a model's columns are named and shown. Columns stand by their real names. A cast is on its column. */
export interface ModelDisplay {
  camelCase: boolean;
  prefix: string | null;
  /** The declared aliases, and their columns. */
  aliases: Record<string, string>;
  /** Each deprecated name, and the name at the end of its chain. */
  deprecated: Record<string, string>;
  /** Every name that means a column whose real name it is not, and that column. */
  otherNames: Record<string, string>;
  /** The columns that are not shown under their real names, and the names that they are shown under. */
  attributes: Record<string, string>;
  /** Takes the place of `label`, which then lists the columns that it reads. */
  labelTemplate: Template | null;
  computed: Record<string, Template>;
  flags: Flag[];
  /** The column that stands for a row in its URL. */
  routeKey: string | null;
  /** Out of sight in the dashboard until they are asked for. */
  hidden: string[];
  /** Whether results and exports leave those out too. The application's list is about its own responses, and does not. */
  withholdsHidden: boolean;
  /** `list` and `show` may name computed columns too. */
  views: Partial<Record<View, string[]>>;
}
