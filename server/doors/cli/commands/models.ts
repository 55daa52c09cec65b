import { placeText } from '../../../../db/model/catalog/application';
import { defineCommand } from '../command';
import { warn } from '../output';
import { tablePrinter } from '../table';

export const modelsCommand = defineCommand({
  name: 'models',
  description: 'list the models, with their columns and relations',
  async run({ connection, print }) {
    const { listModels } = await import('../../../../db/model/catalog/listing');
    const catalog = await connection.catalog();
    catalog.warnings.forEach(warn);
    for (const note of [...catalog.notes, ...[...catalog.readings.values()].flatMap(({ notes }) => notes)])
      warn(`${placeText(note)}: ${note.message}`);
    for (const { name, problem } of catalog.models) if (problem) warn(`"${name}" cannot be read. ${problem}`);
    const models = listModels(catalog);
    const rows = models.map(({ name, key, columns, relations }) => {
      return [name, key.join(', '), columns.length, relations.map((relation) => relation.name).join(', ')];
    });
    return print(models, () => tablePrinter(['model', 'key', 'columns', 'relations'])(rows));
  },
});
