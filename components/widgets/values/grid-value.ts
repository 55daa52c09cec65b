import type { GridValue, Mask, Preview } from '@/db/base/values/grid-types';
import type { Value, ValueType } from '@/db/base/values/types';

export const isWhole = (value: GridValue): value is Value => value === null || typeof value !== 'object';
export const isPreview = (value: GridValue): value is Preview => !isWhole(value) && 'preview' in value;
export const isMask = (value: GridValue): value is Mask => !isWhole(value) && 'masked' in value;

export const isNumeric = ({ kind }: ValueType) => kind === 'integer' || kind === 'decimal' || kind === 'float';
