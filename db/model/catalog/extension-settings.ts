import { closed, names } from './config-shapes';

export const extensionSettings = {
  extensions: closed({ plugins: names, include: names, exclude: names }).partial(),
};
