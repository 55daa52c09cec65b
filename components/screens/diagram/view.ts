/** Everything that `/diagram` shows. */
export interface DiagramView {
  /** The model whose neighbours are drawn. */
  model: string | null;
  /** From 1 to 3. */
  depth: number;
  /** Lifts the limit on how many models are drawn. */
  all: boolean;
  allColumns: boolean;
}

export function diagramUrl({ model, depth = 1, all, allColumns }: Partial<DiagramView>): string {
  const params = new URLSearchParams(model ? { model } : {});
  if (depth !== 1) params.set('depth', String(depth));
  if (all) params.set('models', 'all');
  if (allColumns) params.set('columns', 'all');
  return params.size > 0 ? `/diagram?${params}` : '/diagram';
}

export function readDiagramView(params: Pick<URLSearchParams, 'get'>): DiagramView {
  return {
    model: params.get('model') || null,
    depth: Math.min(3, Math.max(1, Math.trunc(Number(params.get('depth'))) || 1)),
    all: params.get('models') === 'all',
    allColumns: params.get('columns') === 'all',
  };
}
