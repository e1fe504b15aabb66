import type { ByteSource } from '../bytes/byte-source';
import { readDifferenceTable } from '../tables/differences';
import { readRangeTable } from '../tables/ranges';
import type { Readings } from './readings';
import type { ReadingRequest } from './request';

/** Reads the ranges or differences of a file, whose format is told by its content. */
export function readReadings(source: ByteSource, request: ReadingRequest): Promise<Readings> {
  return (request.kind === 'tdoa' ? readDifferenceTable : readRangeTable)(source, request);
}
