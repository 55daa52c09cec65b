/** The files of db/ that run in the browser too. The import rules keep them free of Node and of the drivers. */
export const PURE_FILES =
  '^db/(base/(errors/(errors|json)|sql/(tokens|engine-traits)|values/(?!garbage)|syntax/)|model/types/(attributes|describe))';
