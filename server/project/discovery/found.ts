import type { ConnectionSettings } from '../../../db/engine/settings/settings';
import type { Environment } from '../../readers/dotenv/environment';

/** A set of keys that describes a database. `read` throws if their values make no sense. */
export interface FoundSettings {
  source: string;
  read: () => ConnectionSettings;
}

/** Names the keys that are set, place by place: "DB_HOST in .env.local, which overrides .env; DB_NAME in .env". */
export function describeKeys(environment: Environment, keys: string[], family: string): string {
  const places = new Map<string, string[]>();
  for (const key of keys.filter((name) => environment.has(name))) {
    const place = environment.placeOf(key);
    places.set(place, [...(places.get(place) ?? []), key]);
  }
  const groups = [...places].sort(([, a], [, b]) => a.length - b.length);
  return groups
    .map(([place, names], index) => {
      if (index < groups.length - 1 || names.length === 1) return `${names.join(', ')} ${place}`;
      return `${index > 0 ? 'the other ' : ''}${family} keys ${place}`;
    })
    .join('; ');
}
