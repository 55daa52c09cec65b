import { Background, Panel, ReactFlow, useReactFlow, type ReactFlowInstance } from '@xyflow/react';
import { Maximize, Minus, Plus } from 'lucide-react';
import { useRef, useState, type FocusEvent } from 'react';
import { IconButton } from '../../kit/ui/icon-button';
import './canvas.css';
import { Emphasis } from './emphasis';
import type { Graph } from './graph';
import { CARD, layOut } from './layout';
import { ModelCard, type CardNode } from './model-card';
import { describeReference, RelationLine, type LineEdge } from './relation-line';
import { diagramUrl, type DiagramView } from './view';

const nodeTypes = { card: ModelCard };
const edgeTypes = { line: RelationLine };
const FIT = { padding: '28px', maxZoom: 1 } as const;
/** A wide schema opens on its middle, where it can be read. */
const LEGIBLE = { ...FIT, minZoom: 0.6 };
/** Past this many, lines are drawn fainter until a model is pointed at. */
const CROWD = 40;

interface CanvasProps {
  graph: Graph;
  names: string[];
  view: DiagramView;
}

function elementsOf({ graph, names, view }: CanvasProps) {
  const { cards, lines } = layOut(graph, names, view.allColumns);
  const nodes = cards.map((card): CardNode => {
    const { name } = card.model;
    return {
      id: name,
      type: 'card',
      position: { x: card.x, y: card.y },
      width: CARD.width,
      height: card.height,
      ariaRole: 'group',
      ariaLabel: name,
      data: { card, focused: name === view.model, focusUrl: diagramUrl({ ...view, model: name, all: false }) },
    };
  });
  const edges = lines.map((line, at): LineEdge => ({
    id: String(at),
    type: 'line',
    source: line.child.model.name,
    target: line.parent.model.name,
    ariaLabel: describeReference(line.reference),
    data: { line, crowded: lines.length > CROWD },
  }));
  return { nodes, edges };
}

function ZoomButtons() {
  const flow = useReactFlow();
  return (
    <Panel position="top-right" className="flex rounded-lg border border-line-strong bg-raised p-0.5 shadow-control">
      <IconButton label="Zoom out" onClick={() => void flow.zoomOut()}>
        <Minus />
      </IconButton>
      <IconButton label="Zoom in" onClick={() => void flow.zoomIn()}>
        <Plus />
      </IconButton>
      <IconButton label="Fit to the window" onClick={() => void flow.fitView(FIT)}>
        <Maximize />
      </IconButton>
    </Panel>
  );
}

/** Centres a card that the keyboard has reached outside the window. */
function reveal({ target, currentTarget }: FocusEvent, flow: ReactFlowInstance<CardNode, LineEdge> | null): void {
  const id = target.closest<HTMLElement>('.react-flow__node')?.dataset.id;
  if (!flow || id === undefined || !target.matches(':focus-visible')) return;
  // The browser has scrolled to it, which React Flow is about to take back.
  currentTarget.scrollTo(0, 0);
  const [inner, outer] = [target.getBoundingClientRect(), currentTarget.getBoundingClientRect()];
  if (inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom)
    return;
  const { x, y, width } = flow.getNodesBounds([id]);
  void flow.setCenter(x + width / 2, y, { zoom: flow.getZoom() });
}

/** Lays the models out once, and then keeps them where they are dragged. A new `key` starts afresh. */
export function Canvas(props: CanvasProps) {
  const [{ nodes, edges }] = useState(() => elementsOf(props));
  const [pointed, setPointed] = useState<string | null>(null);
  const flow = useRef<ReactFlowInstance<CardNode, LineEdge>>(null);
  return (
    <Emphasis value={pointed}>
      <ReactFlow
        defaultNodes={nodes}
        defaultEdges={edges}
        {...{ nodeTypes, edgeTypes }}
        fitView
        fitViewOptions={props.view.all ? FIT : LEGIBLE}
        minZoom={0.05}
        maxZoom={1.75}
        nodesConnectable={false}
        nodesFocusable={false}
        edgesFocusable={false}
        elementsSelectable={false}
        deleteKeyCode={null}
        onInit={(instance) => (flow.current = instance)}
        onFocus={(event) => reveal(event, flow.current)}
        onNodeMouseEnter={(_, { id }) => setPointed(id)}
        onNodeMouseLeave={() => setPointed(null)}
      >
        <Background gap={20} />
        <ZoomButtons />
      </ReactFlow>
    </Emphasis>
  );
}
