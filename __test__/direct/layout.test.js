// Holds the layout table to V8's own account: the `v8dbg_*` constants that Node's Linux builds export.
const fs = require('node:fs');
const path = require('node:path');
const { runIsolated } = require('../support/isolated.js');

const [SYMBOL_TABLES, NO_BITS] = [[2, 11], 8];

/** The constants in an ELF file, by name. */
function debuggingConstants(file) {
  const elf = fs.readFileSync(file);
  const wide = (at) => Number(elf.readBigUInt64LE(at));
  const sections = Array.from({ length: elf.readUInt16LE(0x3c) }, (_, index) => {
    const at = wide(0x28) + 64 * index;
    const [address, start, size] = [16, 24, 32].map((field) => wide(at + field));
    return {
      type: elf.readUInt32LE(at + 4),
      address,
      start,
      size,
      link: elf.readUInt32LE(at + 40),
    };
  });
  const constants = new Map();
  for (const table of sections.filter(({ type }) => SYMBOL_TABLES.includes(type))) {
    for (let at = table.start; at < table.start + table.size; at += 24) {
      const nameAt = sections[table.link].start + elf.readUInt32LE(at);
      if (elf.latin1Slice(nameAt, nameAt + 6) !== 'v8dbg_') continue;
      const { type, start, address } = sections[elf.readUInt16LE(at + 6)];
      const value = type === NO_BITS ? 0 : elf.readInt32LE(start + wide(at + 8) - address);
      constants.set(elf.latin1Slice(nameAt + 6, elf.indexOf(0, nameAt)), value);
    }
  }
  return constants;
}

/** Each entry that V8 accounts for. The names end in a C++ type, which differs between versions. */
const accountOf = (of) => ({
  integer_shift: of('SmiShiftSize') + of('SmiValueShift'),
  map_size_in_words: of('class_Map__instance_size_in_words__'),
  map_first_field_word: of('class_Map__inobject_properties_start_or_constructor_function_index__'),
  map_type: of('class_Map__instance_type__'),
  map_elements_kind: of('class_Map__bit_field2__'),
  elements_kind_shift: of('bit_field2_elements_kind_shift'),
  map_bits: of('class_Map__bit_field3__'),
  descriptor_bits: of('bit_field3_number_of_own_descriptors_shift'),
  is_dictionary_bit: 1 << of('bit_field3_is_dictionary_map_shift'),
  map_prototype: of('class_Map__prototype__'),
  map_descriptors: of('class_Map__instance_descriptors_offset'),
  symbol_type: of('FirstNonstringType'),
  double_type: of('type_HeapNumber__'),
  oddball_type: of('type_Oddball__'),
  object_type: of('type_JSObject__'),
  array_type: of('type_JSArray__'),
  date_type: of('type_JSDate__'),
  double_value: of('class_HeapNumber__value__'),
  oddball_kind: of('class_Oddball__kind'),
  false_kind: of('OddballFalse'),
  true_kind: of('OddballTrue'),
  null_kind: of('OddballNull'),
  undefined_kind: of('OddballUndefined'),
  string_form_mask: of('StringRepresentationMask'),
  flat_form: of('SeqStringTag'),
  rope_form: of('ConsStringTag'),
  sliced_form: of('SlicedStringTag'),
  thin_form: of('ThinStringTag'),
  one_byte_bit: of('OneByteStringTag'),
  string_length: of('class_String__length__'),
  string_chars: of('class_SeqOneByteString__chars__'),
  rope_first: of('class_ConsString__first__'),
  rope_second: of('class_ConsString__second__'),
  sliced_parent: of('class_SlicedString__parent__'),
  sliced_offset: of('class_SlicedString__offset__'),
  thin_actual: of('class_ThinString__actual__'),
  object_properties: of('class_JSReceiver__raw_properties_or_hash__'),
  object_elements: of('class_JSObject__elements__'),
  date_time: of('class_JSDate__value__'),
  fixed_length: of('class_FixedArrayBase__length__'),
  fixed_items: of('class_FixedArray__data__'),
  dictionary_elements: of('elements_dictionary_elements'),
  first_descriptor: of('class_DescriptorArray__header_size__'),
  descriptor_size: 8 * of('prop_desc_size'),
  descriptor_details: 8 * of('prop_desc_details'),
  accessor_bit: of('prop_kind_mask'),
  hidden_bit: of('prop_attributes_DONT_ENUM') << of('prop_attributes_shift'),
  not_in_field_bit: of('prop_location_mask'),
  field_index_shift: of('prop_index_shift'),
  dictionary_entry_size: of('namedictionaryshape_entry_size'),
  first_named_entry:
    of('namedictionary_prefix_start_index') + of('namedictionaryshape_prefix_size'),
  first_indexed_entry:
    of('namedictionary_prefix_start_index') + of('numberdictionaryshape_prefix_size'),
});

function tableOf(_, copies) {
  const { calls, loadWith, watchAddon } = require(copies);
  watchAddon();
  loadWith('portable');
  return calls.addon.layoutTable(process.versions.v8);
}

const constants = process.platform === 'linux' ? debuggingConstants(process.execPath) : new Map();
// Some builds hide the constants, but not the ones that CI pins, for x64 with glibc.
const isPinned =
  process.env.CI === 'true' && process.platform === 'linux' && !process.env.GITHUB_ACTIONS;

(constants.size > 0 || isPinned ? test : test.skip)("the table is as V8's constants say", () => {
  const of = (start) =>
    constants.get(start) ?? [...constants].find(([name]) => name.startsWith(start))?.[1];
  const table = runIsolated(tableOf, { load: false, input: path.join(__dirname, 'copies.js') });
  expect(table).toMatchObject(accountOf(of));
  const mask = (1 << table.descriptor_bits) - 1;
  expect(mask << table.descriptor_bits).toBe(of('bit_field3_number_of_own_descriptors_mask'));
  expect(mask << table.field_index_shift).toBe(of('prop_index_mask'));
});
