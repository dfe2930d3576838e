export const USAGE = `usage: ujson [options] [infile] [outfile]
       ujson -o FILE [options] [infile ...]
       ujson --check [options] [file ...]
`;

export const HELP = `${USAGE}
Validates and pretty-prints JSON, as python3 -m json.tool does.

  infile             the file to read (default: standard input), which may be gzip
  outfile            the file to write, which may be infile (default: standard output)

reading:
  --json-lines       read one document from each line; add --compact or
                     --no-indent to write JSON Lines too
  --skip-bad-lines   with --json-lines: report them, go on, and exit with 1
  --multiple-values  read documents that follow one another, over any lines
  --jsonc            read comments and trailing commas, and drop them
  --allow-partial    read a document that is cut off, as far as it is whole
  --no-allow-nan     refuse NaN and the infinities
  --find PATH        write only the values at PATH, such as '$.rows[*].id',
                     each as a document; may be repeated
  --check            only validate: name each bad file, and exit with 0 or 1

writing:
  -o, --output FILE  where to write, or - for standard output; every other name
                     is then an input
  -r, --raw-output   write a top-level string without quotes or escapes
  -S, --sort-keys    sort the keys of objects
  --no-ensure-ascii  write non-ASCII characters as they are
  --keep-numbers     write each number as it was spelled
  --indent N         indent by N spaces (default: 4)
  --tab              indent with tabs
  --no-indent        write one line, with spaces after separators
  -c, --compact      write one line, without spaces
  --dialect DIALECT  whose spelling to use: python (default), ujson, ecmascript
                     or canonical

  --version          print the version
  -h, --help         print this help

Output to a terminal is coloured, unless NO_COLOR is set.
`;
