/**
 * The folders of each tree, from the bottom floor up. A folder may import only from those before it, types included, so
 * there is no circle between any two.
 */
export const FLOORS = {
  db: [
    'base/errors base/values base/sql base/syntax',
    'model/types model/casts model/templates model/catalog',
    'engine/settings engine/contract engine/dialects engine/database.ts',
    'read/query read/browse read/chart read/console read/explain read/export read/saved',
    'write/batch write/draft write/behaviours write/writer write/run',
    'tools/edit tools/import tools/caches tools/chores tools/seed tools/definitions tools/actions',
    'library/tracing library/sequelize library/index.ts',
  ],
  server: [
    'base/files base/stacks',
    'readers/dotenv readers/models',
    'project',
    'services/exchange services/git services/traces services/jobs services/rows services/changes',
    'features/env features/import features/export features/chores features/actions',
    'doors/routers doors/http doors/cli',
  ],
  components: [
    'kit/navigation kit/api kit/ui',
    'widgets/values widgets/grid widgets/builder widgets/sql widgets/plan widgets/jobs widgets/git',
    'flows/review flows/actions flows/editing flows/seed flows/rows flows/saved',
    `screens/connection screens/env screens/diagram screens/structure screens/record screens/browse screens/console
      screens/history screens/import screens/maintenance screens/actions screens/extensions screens/overview screens/traces`,
    'shell',
  ],
};
