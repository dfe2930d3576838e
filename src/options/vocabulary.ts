/**
 * How a front end tells its users to set a reading option, for errors that the option would cure.
 * Each is a clause such as "add --jsonc". One that is missing is not offered.
 */
export interface Vocabulary {
  readonly allowComments?: string;
  readonly allowTrailingCommas?: string;
  readonly allowPartial?: string;
  readonly allowNan?: string;
  readonly lenient?: string;
  readonly lines?: string;
  readonly multipleValues?: string;
  /** The same while JSON Lines is being read, if that takes other words. */
  readonly multipleValuesForLines?: string;
  /** How to read UTF-16 and UTF-32. */
  readonly wideText?: string;
  /** How to stop reading JSON Lines. */
  readonly oneDocument?: string;
  /** What refuses a repeated key, as a noun. */
  readonly duplicateGuard?: string;
}

/** The errors of `parse` have the same words. It has no options, so these say whose they are. */
export const LIBRARY_VOCABULARY: Vocabulary = {
  allowComments: 'use the loads option allow_comments: true',
  allowTrailingCommas: 'use the loads option allow_trailing_commas: true',
  allowPartial: 'use the loads option allow_partial: true',
  allowNan: 'use the loads option allow_nan: true',
  lenient: 'use the loads option strict: false',
  lines: 'use the loads option lines: true',
  multipleValues: 'use the loads option multiple_values: true',
  multipleValuesForLines: 'use the loads option multiple_values: true in place of lines',
  wideText: 'give its bytes to loads, which reads those',
  oneDocument: 'leave out lines: true',
  duplicateGuard: 'duplicate_keys',
};
