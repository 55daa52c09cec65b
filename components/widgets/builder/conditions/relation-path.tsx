import { ChevronRight } from 'lucide-react';
import { Fragment } from 'react';
import type { Model } from '@/db/model/types/types';
import { useCatalog } from '../../../kit/api/use-catalog';
import { Button } from '../../../kit/ui/button';
import { ChoiceButton } from '../../../kit/ui/buttons';
import { Picker } from '../controls/picker';
import { modelsAlong } from '../state/fields';
import { relationChoices } from './choices';

interface RelationPathProps {
  model: Model | undefined;
  path: string;
  onChange: (path: string) => void;
  /** Whether it offers to go a relation further. */
  extendable: boolean;
}

/** A path of relations, step by step. Picking a step again ends the path there. */
export function RelationPath({ model, path, onChange, extendable }: RelationPathProps) {
  const names = path.split('.');
  const along = modelsAlong(model, path, useCatalog().byName);
  const choices = (step: number) => () =>
    relationChoices(along[step], (name) => ({
      checked: name === names[step],
      onPick: () => onChange([...names.slice(0, step), name].join('.')),
    }));
  return (
    <>
      {names.map((name, step) => (
        <Fragment key={step}>
          {step > 0 && <ChevronRight className="-mx-1 text-faint" />}
          <Picker
            label="Relations"
            choices={choices(step)}
            trigger={
              <ChoiceButton label={`Relation ${step + 1}`} className="[&>svg]:hidden">
                {name}
              </ChoiceButton>
            }
          />
        </Fragment>
      ))}
      {extendable && (
        <Picker
          label="Relations"
          choices={choices(names.length)}
          trigger={
            <Button variant="ghost" size="sm" aria-label="Follow a further relation" className="gap-0! pl-0.5!">
              <ChevronRight />
              Further
            </Button>
          }
        />
      )}
    </>
  );
}
