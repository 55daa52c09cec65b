import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { messageOf, RowsmithError } from '../../../db/base/errors/errors';
import type { Project } from '../../project/project';
import { commitOf, headOf } from './head';
import { runGit } from './run-git';

const READ_LIMIT_MS = 20_000;
const LISTED_FILES = 8;
const VERSION = /^v?(\d+(?:\.\d+)*)(?:[-.]?([a-z][^+]*))?(?:\+.*)?$/i;
const natural = new Intl.Collator('en', { numeric: true });

export interface Tag {
  name: string;
  commit: string;
  at: string;
}

export interface Repository {
  /** Null on a detached HEAD. */
  branch: string | null;
  /** Null before the first commit. */
  commit: string | null;
  /** The latest first. */
  tags: Tag[];
  /** Changed, staged and untracked files: how many, and the first few. */
  uncommitted: { count: number; files: string[] };
}

/** Versions come first, the highest on top and a release above its previews. Other tags keep their order. */
function latestFirst(a: Tag, b: Tag): number {
  const [one, other] = [VERSION.exec(a.name), VERSION.exec(b.name)];
  if (!one || !other) return Number(!one) - Number(!other);
  const previews = Number(Boolean(one[2])) - Number(Boolean(other[2])) || natural.compare(other[2] ?? '', one[2] ?? '');
  return natural.compare(other[1] ?? '', one[1] ?? '') || previews;
}

async function readTags(directory: string): Promise<Tag[]> {
  const format = '--format=%(refname:lstrip=2) %(creatordate:iso-strict) %(objectname) %(*objectname)';
  const output = await runGit(directory, ['for-each-ref', '--sort=-creatordate', format, 'refs/tags'], READ_LIMIT_MS);
  const tags = output.split('\n').flatMap((line) => {
    const [name, at, object = '', tagged = ''] = line.split(' ');
    return name && at ? { name, at, commit: tagged === '' ? object : tagged } : [];
  });
  return tags.sort(latestFirst);
}

async function read(directory: string): Promise<Repository | null> {
  const commit = await commitOf(directory, 'HEAD', READ_LIMIT_MS);
  if (commit === null && !existsSync(join(directory, '.git'))) return null;
  const [branch, status, tags] = await Promise.all([
    runGit(directory, ['branch', '--show-current'], READ_LIMIT_MS),
    runGit(directory, ['status', '--porcelain', '-z', '--no-renames', '--untracked-files=normal'], READ_LIMIT_MS),
    readTags(directory),
  ]);
  const files = status.split('\0').filter(Boolean);
  const uncommitted = { count: files.length, files: files.slice(0, LISTED_FILES).map((line) => line.slice(3)) };
  return { branch: branch.trim() || null, commit, tags, uncommitted };
}

/** Null where there is no git, no repository, or one that git will not read. */
export const repositoryOf = ({ directory }: Project) => read(directory).catch(() => null);

/** Moves the working tree to a tag, by default the latest. Nothing is fetched, and no work can be lost. */
export async function checkOutRelease(project: Project, name?: string): Promise<{ tag: string; left: string | null }> {
  const { directory, readOnly } = project;
  if (readOnly !== null) throw new RowsmithError('READ_ONLY', readOnly);
  const repository = await repositoryOf(project);
  if (!repository) throw new RowsmithError('NOT_FOUND', 'This project is not in a git repository.');
  const { tags, uncommitted, branch } = repository;
  const tag = name === undefined ? tags[0] : tags.find((candidate) => candidate.name === name);
  if (!tag)
    throw new RowsmithError(
      'NOT_FOUND',
      name === undefined ? 'The repository has no tags.' : `There is no tag "${name}".`,
    );

  const refuse = (reason: string) => new RowsmithError('CONFLICT', `${tag.name} was not checked out. ${reason}`);
  if (uncommitted.count > 0)
    throw refuse(`There is uncommitted work: ${uncommitted.files.join(', ')}. Commit or stash it first.`);
  const commit = await commitOf(directory, tag.commit, READ_LIMIT_MS);
  if (commit === null) throw refuse("It does not hold this project's folder.");
  try {
    const holders =
      branch ?? (await runGit(directory, ['for-each-ref', '--count=1', '--contains', 'HEAD'], READ_LIMIT_MS));
    if (holders === '')
      throw new Error('The present commit is on no branch, and would be left behind. Give it one first.');
    // Git would otherwise overwrite an ignored file, such as .env, that the release has a copy of.
    await runGit(directory, ['switch', '--detach', '--no-overwrite-ignore', '--no-recurse-submodules', commit], 0);
  } catch (error) {
    throw refuse(messageOf(error));
  }
  headOf(project).forget();
  project.configFile.forget();
  return { tag: tag.name, left: branch };
}
