const [LOWEST, HIGHEST] = [64, 640];
const STEPS: Record<string, number> = { ArrowUp: -22, ArrowDown: 22 };

/** The line under the editor, which sets its height when it is dragged. */
export function Splitter({ height, onChange }: { height: number; onChange: (height: number) => void }) {
  const set = (wanted: number) => onChange(Math.round(Math.min(HIGHEST, Math.max(LOWEST, wanted))));
  return (
    <div
      role="separator"
      aria-label="Editor height"
      aria-valuenow={height}
      aria-valuemin={LOWEST}
      aria-valuemax={HIGHEST}
      tabIndex={0}
      className="relative z-10 h-px shrink-0 cursor-row-resize touch-none bg-line select-none before:absolute before:inset-x-0 before:-inset-y-1 hover:bg-accent"
      onKeyDown={({ key }) => set(height + (STEPS[key] ?? 0))}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      onPointerMove={({ currentTarget, pointerId, clientY }) => {
        const top = currentTarget.previousElementSibling?.getBoundingClientRect().top ?? 0;
        if (currentTarget.hasPointerCapture(pointerId)) set(clientY - top);
      }}
    />
  );
}
