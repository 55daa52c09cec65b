import { Command } from 'cmdk';
import { Check, ChevronLeft, ChevronRight } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useRef, useState, type ReactElement, type ReactNode } from 'react';
import { bestMatches } from '../../../kit/ui/match';
import { focusRow } from './row';

export interface Choice {
  label: string;
  section?: string;
  icon?: ReactNode;
  hint?: string;
  checked?: boolean;
  onPick?: () => void;
  /** The row that takes the focus after the pick. */
  focus?: string;
  /** In place of `onPick`, for what takes the focus itself. */
  afterClose?: () => void;
  /** Leads to a further list instead. */
  next?: () => Choice[];
}

interface PickerProps {
  label: string;
  trigger: ReactElement;
  choices: () => Choice[];
  defaultOpen?: boolean;
  /** Stays open after a pick. */
  multiple?: boolean;
  /** Searching is left to the owner, who hears null when the list closes. */
  onSearch?: (search: string | null) => void;
  /** The choices are still those of an earlier search, so Enter must not take one unseen. */
  stale?: boolean;
  /** Shown under the list. */
  note?: ReactNode;
}

const MOST_SHOWN = 300;

/** A searchable list in sections, whose choices may lead to further lists. */
export function Picker({ label, trigger, defaultOpen = false, multiple, ...list }: PickerProps) {
  const [open, setOpen] = useState(defaultOpen);
  const pickedRef = useRef<Choice>(undefined);
  const toggle = (next: boolean) => {
    setOpen(next);
    list.onSearch?.(next ? '' : null);
  };
  const pick = (choice: Choice) => {
    pickedRef.current = choice;
    choice.onPick?.();
    if (!multiple) toggle(false);
  };
  return (
    <Popover.Root open={open} onOpenChange={toggle}>
      <Popover.Trigger asChild>{trigger}</Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label={label}
          align="start"
          sideOffset={4}
          collisionPadding={8}
          className="floating w-80"
          onCloseAutoFocus={(event) => {
            const { focus, afterClose } = pickedRef.current ?? {};
            pickedRef.current = undefined;
            if (focus && focusRow(focus)) event.preventDefault();
            afterClose?.();
          }}
        >
          <Choices label={label} onPick={pick} {...list} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

type ChoicesProps = Pick<PickerProps, 'label' | 'choices' | 'onSearch' | 'stale' | 'note'> & {
  onPick: (choice: Choice) => void;
};

function valueOf({ section, label, hint }: Choice): string {
  return JSON.stringify([section, label, hint]);
}

function Choices({ label, choices, onSearch, stale, note, onPick }: ChoicesProps) {
  const [search, setSearch] = useState('');
  const [steps, setSteps] = useState<Choice[]>([]);
  const [highlighted, setHighlighted] = useState('');
  const step = steps.at(-1);
  const offered = (step?.next ?? choices)();
  const isRanked = search !== '' && !onSearch;
  const found = isRanked ? bestMatches(offered, search, (choice) => choice.label) : offered;
  const shown = found.slice(0, MOST_SHOWN);
  const sectionOf = (choice: Choice) => (isRanked ? undefined : choice.section);
  const values = shown.map(valueOf);
  const go = (next: Choice[]) => {
    setSteps(next);
    setSearch('');
    setHighlighted('');
  };
  return (
    <Command
      key={steps.length}
      label={`Search: ${label}`}
      shouldFilter={false}
      loop
      value={values.includes(highlighted) ? highlighted : values[0]}
      onValueChange={setHighlighted}
    >
      <div className="flex items-center border-b">
        {step && (
          <button
            type="button"
            onClick={() => go(steps.slice(0, -1))}
            className="ml-1.5 flex h-6 max-w-44 items-center rounded bg-hover pr-1.5 text-xs"
          >
            <ChevronLeft />
            <span className="truncate">{step.label}</span>
          </button>
        )}
        <Command.Input
          autoFocus
          value={search}
          onValueChange={(text) => {
            setSearch(text);
            onSearch?.(text);
          }}
          onKeyDown={(event) => {
            if (event.key === 'Enter' && stale) event.preventDefault();
            if (event.key === 'Backspace' && search === '' && step) go(steps.slice(0, -1));
          }}
          placeholder="Search…"
          className="h-8 min-w-0 flex-1 px-3 outline-none"
        />
      </div>
      <Command.List
        label={label}
        className="max-h-[min(22rem,calc(var(--radix-popover-content-available-height)-5rem))] scroll-py-1 overflow-y-auto p-1 empty:hidden"
      >
        {[...new Set(shown.map(sectionOf))].map((section) => (
          <Command.Group
            key={section ?? ''}
            heading={section && <div className="px-2 pt-1.5 pb-0.5 text-2xs font-medium text-faint">{section}</div>}
          >
            {shown
              .filter((choice) => sectionOf(choice) === section)
              .map((choice) => {
                const value = valueOf(choice);
                return (
                  <Command.Item
                    key={value}
                    value={value}
                    onSelect={() => (choice.next ? go([...steps, choice]) : onPick(choice))}
                    className="option"
                  >
                    {choice.icon && <span className="text-faint">{choice.icon}</span>}
                    <span className="flex-1 truncate">{choice.label}</span>
                    {choice.hint && (
                      <span aria-hidden className="max-w-32 truncate font-mono text-2xs text-faint">
                        {choice.hint}
                      </span>
                    )}
                    {choice.checked && <Check className="text-accent" />}
                    {choice.next && <ChevronRight className="text-faint" />}
                  </Command.Item>
                );
              })}
          </Command.Group>
        ))}
      </Command.List>
      {note ??
        (found.length === 0 ? (
          <PickerNote>Nothing matches.</PickerNote>
        ) : (
          found.length > shown.length && <PickerNote>Type to find the rest.</PickerNote>
        ))}
    </Command>
  );
}

export function PickerNote({ children }: { children: ReactNode }) {
  return <p className="px-3 pt-1 pb-2 text-xs text-faint">{children}</p>;
}
