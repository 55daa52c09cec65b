import { BUNDLED } from './scripts/bundled.js';
import { FLOORS } from './scripts/floors.js';
import { PURE_FILES } from './scripts/pure-files.js';

const TEST = '\\.test\\.tsx?$';
const BROWSER = '^(app|components)/';
const SHIPPED_BACK_END = '^(server|db|demo)/';
const VALUES = { dependencyTypesNot: ['type-only', 'type-import'] };
const packages = (...names) => `(^|/)node_modules/(@types/)?(${names.join('|')})/`;
const DRIVERS = packages('sequelize', 'mysql2', 'pg', 'pg-[^/]+', 'better-sqlite3');

/** Tests may reach across the layers; the product may not. */
const rule = (name, from, to) => ({ name, severity: 'error', from: { path: from, pathNot: TEST }, to });

function floorRules([tree, floors]) {
  const folders = floors.flatMap((floor) => floor.split(/\s+/));
  const within = (names) => `^${tree}/(${names.join('|')})(/|$)`;
  return [
    ...folders.map((folder, at) =>
      rule(`${tree}/${folder}-imports-only-from-below`, within([folder]), {
        path: `^${tree}/`,
        pathNot: within(folders.slice(0, at + 1)),
      }),
    ),
    {
      name: 'every-folder-is-in-scripts/floors.js',
      severity: 'error',
      from: { path: `^${tree}/`, pathNot: [TEST, within(folders)] },
      to: {},
    },
  ];
}

export default {
  forbidden: [
    ...Object.entries(FLOORS).flatMap(floorRules),
    rule('planners-and-behaviours-see-only-their-part-of-a-draft', '^db/(tools|write/behaviours)/', {
      path: '^db/write/(draft/draft\\.ts$|writer/)',
    }),
    rule('components-know-no-pages', '^components/', { path: '^app/' }),
    rule('back-end-knows-no-browser-code', SHIPPED_BACK_END, { path: BROWSER }),
    rule('browser-takes-only-types-and-pure-files', BROWSER, {
      path: SHIPPED_BACK_END,
      pathNot: PURE_FILES,
      ...VALUES,
    }),
    rule('browser-code-needs-no-node', [BROWSER, PURE_FILES], { dependencyTypes: ['core'], ...VALUES }),
    rule('browser-code-needs-no-driver', [BROWSER, PURE_FILES], { path: DRIVERS, ...VALUES }),
    rule('pure-files-import-pure-files', PURE_FILES, { path: '^db/', pathNot: PURE_FILES, ...VALUES }),
    rule('db-knows-no-server', '^db/', { path: '^(server|demo)/' }),
    rule('db-knows-no-framework', '^db/', { path: packages('react', 'react-dom', 'next', '@trpc', '@tanstack') }),
    rule('db-knows-no-http', '^db/', { dependencyTypes: ['core'], path: '^(node:)?(http|https|http2)$' }),
    rule('product-imports-no-test-code', [BROWSER, SHIPPED_BACK_END], {
      path: ['^(testing|e2e|scripts|bench)/', TEST],
    }),
    // The back end's packages are not bundled, so an installed copy has only those under "dependencies".
    rule('back-end-imports-only-dependencies', SHIPPED_BACK_END, {
      dependencyTypes: ['npm-dev', 'npm-no-pkg', 'npm-unknown'],
      pathNot: packages(...BUNDLED),
      ...VALUES,
    }),
    // The library is not bundled, so what it imports has to be installed with it.
    rule('db-imports-only-dependencies', '^db/', { dependencyTypes: ['npm-dev'], ...VALUES }),
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true, viaOnly: VALUES } },
    {
      name: 'no-unresolved-imports',
      severity: 'error',
      from: {},
      to: { couldNotResolve: true, pathNot: '/dist/cli\\.js$' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^(dist|out|\\.next|\\.cache|test-results|playwright-report|next-env\\.d\\.ts)(/|$)' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
      mainFields: ['module', 'main', 'types'],
    },
  },
};
