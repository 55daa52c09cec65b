export interface Recipe {
  value: string;
  label: string;
  steps: { text: string; code?: string }[];
}

/** What to copy for each kind of application. `url` is Rowsmith's address, and `key` the project's intake key. */
export function recipesFor(url: string, key: string, demoFolder: string | undefined): Recipe[] {
  const exporter = [
    'OTEL_SERVICE_NAME=app',
    'OTEL_TRACES_EXPORTER=otlp',
    'OTEL_METRICS_EXPORTER=none',
    'OTEL_LOGS_EXPORTER=none',
    'OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf',
    `OTEL_EXPORTER_OTLP_ENDPOINT=${url}`,
    `OTEL_EXPORTER_OTLP_HEADERS="Authorization=Bearer%20${key}"`,
  ];
  const exported = (lines: string[]) => lines.map((line) => `export ${line}`).join('\n');
  const demo: Recipe = {
    value: 'demo',
    label: 'The demo',
    steps: [
      {
        text: 'The demo has a small Express and Sequelize application with a deliberate N+1. Start it, and open the links that it prints.',
        code: `cd '${demoFolder?.replaceAll("'", "'\\''") ?? ''}/storefront'\nnpm install\nnode server.js`,
      },
      { text: 'To trace it with the OpenTelemetry SDK instead:', code: 'node server.js protobuf' },
    ],
  };
  return [
    ...(demoFolder ? [demo] : []),
    {
      value: 'sequelize',
      label: 'Sequelize',
      steps: [
        {
          text: 'Add Rowsmith to the application, from where you cloned it.',
          code: 'npm install --save-dev git+file:///path/to/rowsmith',
        },
        {
          text: 'Trace its statements, and group them by request. The middleware goes before your routes.',
          code: "import { traceRequests, traceSequelize } from 'rowsmith';\n\ntraceSequelize(sequelize);\napp.use(traceRequests());",
        },
        {
          text: 'Started in this project, it finds Rowsmith by itself. From anywhere else, give it the address and the key.',
          code: exported([`ROWSMITH_URL=${url}`, `ROWSMITH_KEY=${key}`]),
        },
      ],
    },
    {
      value: 'node',
      label: 'Node',
      steps: [
        {
          text: 'Add OpenTelemetry’s automatic instrumentation.',
          code: 'npm install @opentelemetry/api @opentelemetry/auto-instrumentations-node',
        },
        {
          text: 'Start the application with it.',
          code: `${exported(exporter)}\nnode --require @opentelemetry/auto-instrumentations-node/register server.js`,
        },
      ],
    },
    {
      value: 'laravel',
      label: 'Laravel',
      steps: [
        {
          text: 'Errors in storage/logs show up without any set-up, and so does what Clockwork or Telescope stores. Clockwork is the quickest way to each request’s queries and their lines of code.',
          code: 'composer require --dev itsgoingd/clockwork',
        },
        {
          text: 'Or use OpenTelemetry. Enable its PHP extension after installing it.',
          code: 'pecl install opentelemetry\ncomposer require open-telemetry/sdk open-telemetry/exporter-otlp \\\n  open-telemetry/opentelemetry-auto-laravel',
        },
        {
          text: 'Then start the application with these in its environment.',
          code: `${exported(['OTEL_PHP_AUTOLOAD_ENABLED=true', ...exporter])}\nphp artisan serve --no-reload`,
        },
      ],
    },
  ];
}
