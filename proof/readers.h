/* The contracts of what lies outside the core. core.h explains the default that each adds to. */
/* clang-format off */

/* src/advise */

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_finding_begin_for(pegate_finding_iter *iter, const pegate_image *image, pegate_profile profile, uint16_t machine);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_finding_begin(pegate_finding_iter *iter, const pegate_image *image, pegate_profile profile);

/*@ assigns WALK_STATE(&iter->walk), iter->internal.reported, *finding; */
pegate_status pegate_finding_next(pegate_finding_iter *iter, pegate_finding *finding);

/*@ requires finding == \null || \valid(finding);
    assigns *finding; */
pegate_status pegate_check_for(const pegate_image *image, pegate_profile profile, uint16_t machine, pegate_finding *finding);

/*@ requires \valid(RANGE(buffer, buffer_size));
    requires \separated(RANGE(buffer, buffer_size), image->bytes.data + (0 .. image->bytes.size - 1));
    assigns *RANGE(buffer, buffer_size), *result; */
pegate_status pegate_load_for(const pegate_image *image, pegate_profile profile, uint16_t machine, void *buffer, size_t buffer_size, uint64_t load_address, pegate_load_result *result);

/*@ ensures \result.bytes.data == image->bytes.data && \result.bytes.size == image->bytes.size; */
pegate_image image_as_read_by(const pegate_image *image, pegate_profile profile);

/* src/advise/loaders */

/*@ assigns *reader; */
uint8_t read_memory_byte(memory_reader *reader, const pegate_image *image, uint64_t rva);

/*@ assigns *reader; */
uint32_t pegate_read_memory(memory_reader *reader, const pegate_image *image, uint64_t rva, uint32_t size);

/*@ assigns *search; */
uint32_t hii_read(hii_search *search, const pegate_image *image, uint64_t at, uint32_t size);

/*@ assigns *search; */
uint32_t hii_position(hii_search *search, uint32_t word);

/*@ assigns *search; */
void hii_enter(hii_search *search, const pegate_image *image, uint32_t node);

/*@ assigns *search; */
bool hii_is_named(hii_search *search, const pegate_image *image);

/*@ assigns *search; */
bool hii_descend(hii_search *search, const pegate_image *image);

/*@ assigns *reader; */
bool lies_in_parts(memory_reader *reader, const pegate_image *image, uint32_t rva, uint32_t size);

/* src/advise/warnings */

/*@ requires span_ok(entry.data); */
bool has_extra_bytes(pegate_bytes file, pegate_certificate entry);

/* src/read/directories */

/*@ requires iter->internal.width != 0;
    assigns iter->walk, iter->internal.count, iter->internal.ends_at_zero;
    ensures iter->walk.internal.image == image; */
void begin_iat(pegate_address_iter *iter, const pegate_image *image);

/*@ assigns walk->status, walk->error_offset, walk->internal.table; */
void follow_address(pegate_walk *walk, uint64_t address, uint32_t referrer);

/*@ requires iter->internal.width != 0;
    assigns iter->walk, iter->internal.count, iter->internal.ends_at_zero;
    ensures iter->walk.internal.image == image; */
void begin_callbacks(pegate_address_iter *iter, const pegate_image *image);

/*@ assigns walk->status, walk->error_offset; */
pegate_field pegate_config_field(pegate_walk *walk, pegate_config_id id);

/*@ assigns PLACE_AND_TABLE(&iter->walk), iter->internal; */
void begin_config_table(pegate_address_iter *iter, const config_table_fields *fields);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_address_begin(pegate_address_iter *iter, const pegate_image *image, pegate_address_table table);

/*@ assigns READER_STATE(iter), *address; */
pegate_status pegate_address_next(pegate_address_iter *iter, pegate_address *address);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_bound_import_begin(pegate_bound_import_iter *iter, const pegate_image *image);

/*@ assigns READER_STATE(iter), *import; */
pegate_status pegate_bound_import_next(pegate_bound_import_iter *iter, pegate_bound_import *import);

/*@ requires \valid(walk);
    assigns *walk;
    ensures walk->internal.image == image; */
pegate_clr read_clr_header(pegate_walk *walk, const pegate_image *image);

/*@ requires \valid(walk);
    assigns *walk;
    ensures walk->internal.image == image; */
pegate_clr_metadata read_metadata_root(pegate_walk *walk, const pegate_image *image);

/*@ assigns *clr; */
pegate_status pegate_clr_read(const pegate_image *image, pegate_clr *clr);

/*@ assigns *metadata; */
pegate_status pegate_clr_metadata_read(const pegate_image *image, pegate_clr_metadata *metadata);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_clr_stream_begin(pegate_clr_stream_iter *iter, const pegate_image *image);

/*@ assigns READER_STATE(iter), *stream; */
pegate_status pegate_clr_stream_next(pegate_clr_stream_iter *iter, pegate_clr_stream *stream);

/*@ requires readable(entry->data);
    assigns *entry;
    ensures readable(entry->data); */
pegate_status find_data(const pegate_image *image, pegate_debug *entry);

/*@ ensures readable(\result.data); */
pegate_debug decode_entry(const pegate_image *image, pegate_bytes record);

/*@ requires readable(entry->data);
    assigns *entry;
    ensures readable(entry->data); */
void decode_pdb(pegate_debug *entry, codeview_layout layout);

/*@ requires readable(entry->data);
    assigns *entry;
    ensures readable(entry->data); */
void decode_codeview(pegate_debug *entry);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_debug_begin(pegate_debug_iter *iter, const pegate_image *image);

/*@ assigns READER_STATE(iter), *entry; */
pegate_status pegate_debug_next(pegate_debug_iter *iter, pegate_debug *entry);

/*@ assigns walk->status, walk->error_offset, walk->internal.table; */
void find_dynamic_table(pegate_walk *walk, const pegate_image *image);

/*@ assigns walk->status, walk->error_offset;
    ensures goes_on(walk); */
uint32_t position_after(pegate_walk *walk, uint64_t size, uint32_t end, uint32_t referrer);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_dynamic_relocation_begin(pegate_dynamic_relocation_iter *iter, const pegate_image *image);

/*@ assigns READER_STATE(iter);
    ensures goes_on(&iter->walk);
    ensures paid(&iter->walk); */
pegate_dynamic_relocation enter_group(pegate_dynamic_relocation_iter *iter);

/*@ assigns READER_STATE(iter);
    ensures goes_on(&iter->walk);
    ensures paid(&iter->walk); */
void enter_dynamic_block(pegate_dynamic_relocation_iter *iter);

/*@ assigns READER_STATE(iter);
    ensures goes_on(&iter->walk);
    ensures size > 0 ==> paid(&iter->walk); */
uint64_t take_number(pegate_dynamic_relocation_iter *iter, uint32_t size, uint32_t referrer);

/*@ assigns READER_STATE(iter);
    ensures goes_on(&iter->walk); */
pegate_dynamic_relocation decode_arm64x(pegate_dynamic_relocation_iter *iter, uint16_t entry, uint32_t offset);

/*@ assigns READER_STATE(iter), *relocation; */
pegate_status pegate_dynamic_relocation_next(pegate_dynamic_relocation_iter *iter, pegate_dynamic_relocation *relocation);

/*@ ensures \result <= ENTRIES_CE; */
entry_format format_of_entries(const pegate_image *image);

/*@ requires \valid(iter);
    requires format <= ENTRIES_CE;
    assigns *iter;
    ensures iter->walk.internal.image == image;
    ensures iter->internal.format == format && (format != ENTRIES_NONE ==> iter->internal.entry_size != 0); */
void begin_functions(pegate_exception_iter *iter, const pegate_image *image, entry_format format);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_exception_begin(pegate_exception_iter *iter, const pegate_image *image);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_hybrid_exception_begin(pegate_exception_iter *iter, const pegate_image *image);

/*@ assigns COST(&iter->walk), iter->internal.recent; */
pegate_exception decode_arm(pegate_exception_iter *iter, pegate_bytes entry, uint64_t entry_at);

/*@ assigns COST(&iter->walk), iter->internal.recent, *function; */
pegate_status read_function(pegate_exception_iter *iter, uint32_t index, pegate_exception *function);

/*@ assigns COST(&iter->walk), iter->internal.recent, *function, iter->walk.internal.position; */
pegate_status pegate_exception_next(pegate_exception_iter *iter, pegate_exception *function);

/*@ assigns COST(&iter->walk), iter->internal.recent, *function; */
pegate_status bisect_functions(pegate_exception_iter *iter, uint32_t rva, pegate_exception *function);

/*@ assigns *function; */
pegate_status pegate_exception_find(const pegate_image *image, uint32_t rva, pegate_exception *function);

/*@ assigns COST(walk), tables->recent; */
image_table bound_table(pegate_walk *walk, export_tables *tables, pegate_bytes header, uint32_t at, uint32_t rva_at, uint64_t size);

/*@ requires \valid(walk);
    assigns *walk;
    ensures walk->internal.image == image;
    ensures readable(\result.slots.bytes) && readable(\result.names.bytes) && readable(\result.indexes.bytes) && readable(\result.recent.bytes); */
export_tables open_tables(pegate_walk *walk, const pegate_image *image);

/*@ assigns COST(walk), tables->recent, *symbol; */
void read_slot(pegate_walk *walk, export_tables *tables, uint32_t slot, pegate_export *symbol);

/*@ assigns COST(walk), tables->recent; */
pegate_bytes read_name(pegate_walk *walk, export_tables *tables, uint32_t index);

/*@ assigns COST(walk), tables->recent, *symbol;
    ensures readable(symbol->name); */
uint16_t read_named_export(pegate_walk *walk, export_tables *tables, uint32_t index, pegate_bytes name, pegate_export *symbol);

/*@ assigns *directory; */
pegate_status pegate_export_directory_read(const pegate_image *image, pegate_export_directory *directory);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_export_begin(pegate_export_iter *iter, const pegate_image *image);

/*@ ensures \result != 0 ==> slot < NAMEABLE_SLOTS; */
uint32_t group_marks(const pegate_export_iter *iter, uint32_t slot);

/*@ ensures slot < NAMEABLE_SLOTS ==> \result > slot; */
uint32_t start_of_next_group(uint32_t slot);

/*@ assigns READER_STATE(iter), *symbol; */
pegate_status next_any_export(pegate_export_iter *iter, pegate_export *symbol);

/*@ assigns *symbol, iter->walk.work, iter->walk.internal.position, iter->internal.named[0 .. 8191]; */
bool next_usual_export(pegate_export_iter *iter, pegate_export *symbol);

/*@ assigns READER_STATE(iter), *symbol; */
pegate_status pegate_export_next(pegate_export_iter *iter, pegate_export *symbol);

/*@ requires name == \null || \valid_read(name);
    requires \valid_read(RANGE(name, length));
    assigns *symbol; */
pegate_status pegate_export_find(const pegate_image *image, const char *name, size_t length, pegate_export *symbol);

/*@ assigns *symbol; */
pegate_status pegate_export_find_ordinal(const pegate_image *image, uint32_t ordinal, pegate_export *symbol);

/*@ assigns *forwarder; */
pegate_status pegate_forwarder_split(pegate_bytes text, pegate_forwarder *forwarder);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void begin_imports(pegate_import_iter *iter, const pegate_image *image, uint32_t directory);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_import_begin(pegate_import_iter *iter, const pegate_image *image);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_delay_import_begin(pegate_import_iter *iter, const pegate_image *image);

/*@ assigns READER_STATE(iter), *import; */
pegate_status pegate_import_next(pegate_import_iter *iter, pegate_import *import);

/*@ assigns READER_STATE(iter), *symbol; */
pegate_status next_any_symbol(pegate_import_iter *iter, pegate_import_symbol *symbol);

/*@ assigns *symbol, iter->walk.work, iter->internal.thunk; */
bool next_usual_symbol(pegate_import_iter *iter, pegate_import_symbol *symbol);

/*@ assigns READER_STATE(iter), *symbol; */
pegate_status pegate_import_symbol_next(pegate_import_iter *iter, pegate_import_symbol *symbol);

/*@ assigns *field; */
pegate_status pegate_config_read(const pegate_image *image, pegate_config_id id, pegate_field *field);

/*@ assigns *overlay; */
pegate_status pegate_overlay_read(const pegate_image *image, pegate_overlay *overlay);

/*@ requires iter->internal.depth < 3;
    assigns COST(&iter->walk), iter->internal.depth, iter->internal.next[0 .. 2], iter->internal.left[0 .. 2];
    ensures goes_on(&iter->walk); */
void enter_node(pegate_resource_iter *iter, uint32_t at);

/*@ assigns COST(walk);
    ensures goes_on(walk);
    ensures readable(\result.name); */
pegate_resource_id read_id(pegate_walk *walk, uint32_t word);

/*@ requires wanted == \null || (\valid_read(wanted) && readable(wanted->name)); */
bool id_matches(const pegate_resource_id *id, const pegate_resource_id *wanted);

/*@ assigns COST(&iter->walk), *resource; */
pegate_status read_leaf(pegate_resource_iter *iter, uint32_t at, pegate_resource *resource);

/*@ requires \valid_read(wanted + (0 .. 2)) && \separated(wanted + (0 .. 2), iter, resource);
    requires wanted_ok(wanted[0], iter, resource) && wanted_ok(wanted[1], iter, resource) && wanted_ok(wanted[2], iter, resource);
    assigns READER_STATE(iter), *resource; */
pegate_status next_matching(pegate_resource_iter *iter, const pegate_resource_id *const wanted[LEVELS], pegate_resource *resource);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_resource_begin(pegate_resource_iter *iter, const pegate_image *image);

/*@ assigns READER_STATE(iter), *resource; */
pegate_status pegate_resource_next(pegate_resource_iter *iter, pegate_resource *resource);

/*@ requires type == \null || (\valid_read(type) && readable(type->name));
    requires name == \null || (\valid_read(name) && readable(name->name));
    requires language == \null || (\valid_read(language) && readable(language->name));
    assigns *resource; */
pegate_status pegate_resource_find(const pegate_image *image, const pegate_resource_id *type, const pegate_resource_id *name, const pegate_resource_id *language, pegate_resource *resource);

/*@ assigns *manifest; */
pegate_status pegate_manifest_read(const pegate_image *image, pegate_bytes *manifest);

/*@ assigns *rich; */
pegate_status pegate_rich_read(const pegate_image *image, pegate_rich *rich);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_rich_entry_begin(pegate_rich_entry_iter *iter, const pegate_image *image);

/*@ assigns WALK_STATE(&iter->walk), *entry; */
pegate_status pegate_rich_entry_next(pegate_rich_entry_iter *iter, pegate_rich_entry *entry);

/*@ assigns walk->status, walk->error_offset;
    ensures goes_on(walk); */
image_table pegate_table_at(pegate_walk *walk, uint64_t rva, uint32_t referrer);

/*@ assigns walk->status, walk->error_offset, *recent;
    ensures goes_on(walk); */
image_table pegate_table_near(pegate_walk *walk, image_table *recent, uint64_t rva, uint32_t referrer);

/*@ requires \valid(walk);
    assigns *walk;
    ensures walk->internal.image == image; */
pegate_directory pegate_table_begin(pegate_walk *walk, const pegate_image *image, uint32_t index);

/*@ assigns COST(walk);
    ensures goes_on(walk);
    ensures size > 0 ==> paid(walk); */
uint64_t pegate_table_number(pegate_walk *walk, const image_table *table, uint64_t at, uint32_t size);

/*@ assigns COST(walk);
    ensures goes_on(walk); */
pegate_bytes pegate_table_string(pegate_walk *walk, const image_table *table, uint64_t at);

/*@ assigns COST(walk);
    ensures goes_on(walk);
    ensures size > 0 ==> paid(walk); */
pegate_bytes table_record(pegate_walk *walk, const image_table *table, uint64_t at, uint32_t size);

/*@ assigns COST(walk), walk->internal.position, *offset;
    ensures goes_on(walk);
    ensures size > 0 ==> paid(walk); */
pegate_bytes table_next(pegate_walk *walk, uint32_t size, uint32_t *offset);

/*@ assigns *recent, COST(walk);
    ensures goes_on(walk); */
pegate_bytes table_string_near(pegate_walk *walk, image_table *recent, uint64_t rva, uint32_t referrer);

/*@ assigns *tls; */
pegate_status pegate_tls_read(const pegate_image *image, pegate_tls *tls);

/*@ assigns SPAN(*text);
    ensures \result != 0 ==> text->size < \old(recent->bytes.size); */
bool usual_string(const image_table *recent, uint64_t rva, uint32_t skip, pegate_bytes *text);

/*@ assigns walk->work; */
bool usual_charge(pegate_walk *walk, uint64_t size);

/*@ assigns walk->status, walk->error_offset;
    ensures readable(\result.key); */
version_block read_block(pegate_walk *walk, uint32_t limit);

/*@ requires \valid(walk);
    assigns *walk;
    ensures walk->internal.image == image; */
version_block read_root(pegate_walk *walk, const pegate_image *image);

/*@ requires \valid(parts + (0 .. 3));
    assigns parts[0 .. 3]; */
void split_version(uint16_t parts[4], pegate_bytes fixed, uint32_t at);

/*@ assigns *version; */
pegate_status pegate_version_read(const pegate_image *image, pegate_version *version);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_version_string_begin(pegate_version_string_iter *iter, const pegate_image *image);

/*@ assigns READER_STATE(iter), *string; */
pegate_status pegate_version_string_next(pegate_version_string_iter *iter, pegate_version_string *string);

/* src/read/objects */

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_member_begin(pegate_member_iter *iter, const pegate_image *image);

/*@ assigns *member, WALK_STATE(walk);
    ensures \result == PEGATE_OK ==> readable(member->name) && readable(member->data);
    ensures \result == PEGATE_OK ==> walk->internal.position > \old(walk->internal.position); */
pegate_status read_member(pegate_walk *walk, pegate_member *member);

/*@ requires readable(member->name) && readable(member->data);
    assigns *member, COST(walk);
    ensures readable(member->name); */
void resolve_name(pegate_walk *walk, pegate_member *member);

/*@ assigns *member, PLACE_AND_TABLE(&iter->walk); */
pegate_status pegate_member_next(pegate_member_iter *iter, pegate_member *member);

/*@ assigns HEADER_COPIES(image); */
pegate_status open_anonymous(pegate_image *image);

/*@ assigns HEADER_COPIES(image); */
pegate_status open_plain_object(pegate_image *image);

/*@ requires \valid(image);
    assigns *image;
    ensures image->bytes.size == 0 || (image->bytes.size == bytes.size && image->bytes.data == bytes.data); */
pegate_status pegate_open_object(pegate_image *image, pegate_bytes bytes);

/*@ requires \valid(walk);
    assigns *walk, *sections;
    ensures walk->internal.image == image; */
void begin_records(pegate_walk *walk, pegate_internal_sections *sections, const pegate_image *image, uint32_t section);

/*@ assigns PLACE_AND_TABLE(walk); */
void enter_section(pegate_walk *walk, uint32_t index, const record_table_layout *layout);

/*@ assigns PLACE_AND_TABLE(walk), sections->next; */
pegate_bytes next_record(pegate_walk *walk, pegate_internal_sections *sections, const record_table_layout *layout);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_coff_relocation_begin(pegate_coff_relocation_iter *iter, const pegate_image *image, uint32_t section);

/*@ assigns PLACE_AND_TABLE(&iter->walk), iter->internal, *relocation; */
pegate_status pegate_coff_relocation_next(pegate_coff_relocation_iter *iter, pegate_coff_relocation *relocation);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_linenumber_begin(pegate_linenumber_iter *iter, const pegate_image *image, uint32_t section);

/*@ assigns PLACE_AND_TABLE(&iter->walk), iter->internal, *linenumber; */
pegate_status pegate_linenumber_next(pegate_linenumber_iter *iter, pegate_linenumber *linenumber);

/*@ assigns *import; */
pegate_status pegate_short_import_read(const pegate_image *image, pegate_short_import *import);

/*@ requires \valid(iter); assigns *iter; ensures iter->walk.internal.image == image; */
void pegate_symbol_begin(pegate_symbol_iter *iter, const pegate_image *image);

/*@ assigns COST(&iter->walk); */
pegate_bytes read_symbol_name(pegate_symbol_iter *iter, pegate_bytes field, uint32_t offset);

/*@ assigns PLACE(&iter->walk), *symbol; */
pegate_status pegate_symbol_next(pegate_symbol_iter *iter, pegate_symbol *symbol);

/*@ assigns *symbol; */
pegate_status pegate_symbol_read(const pegate_image *image, uint32_t index, pegate_symbol *symbol);

/*@ assigns *table; */
pegate_status pegate_string_table_read(const pegate_image *image, pegate_bytes *table);

/* src/read */

/*@ ensures span_ok(\result.bytes); */
rva_window pegate_window(const pegate_image *image, uint32_t rva);

/*@ assigns *offset; */
pegate_status pegate_rva_to_offset(const pegate_image *image, uint32_t rva, uint32_t *offset);

/*@ assigns *bytes;
    ensures span_ok(*bytes); */
pegate_status pegate_rva_read(const pegate_image *image, uint32_t rva, uint32_t size, pegate_bytes *bytes);

/*@ assigns *rva; */
pegate_status pegate_offset_to_rva(const pegate_image *image, uint32_t offset, uint32_t *rva);

/*@ ensures \result.size <= span.size; */
pegate_bytes span_from(pegate_bytes span, uint64_t offset);

/*@ requires start <= span.size;
    ensures \result <= span.size; */
size_t find_nul_by_words(pegate_bytes span, size_t start);

/*@ ensures \result <= span.size; */
size_t span_find_nul(pegate_bytes span);

/* src */

/*@ requires finding == \null || \valid(finding);
    assigns *finding; */
pegate_status pegate_internal_check_uefi(const pegate_image *image, pegate_profile profile, pegate_finding *finding);

/*@ requires \valid(RANGE(buffer, buffer_size));
    requires \separated(RANGE(buffer, buffer_size), image->bytes.data + (0 .. image->bytes.size - 1));
    assigns *RANGE(buffer, buffer_size), *result; */
pegate_status pegate_internal_load_uefi(const pegate_image *image, pegate_profile profile, void *buffer, size_t buffer_size, uint64_t load_address, pegate_load_result *result);

/* src/write */

/*@ assigns *headers; */
void pegate_headers_read(const pegate_image *image, pegate_headers *headers);

/*@ assigns BYTES(out); */
void put_directory_entry(span_buffer out, uint64_t at, pegate_directory entry);

/*@ requires \valid(RANGE(buffer, buffer_size));
    assigns *RANGE(buffer, buffer_size); */
pegate_status pegate_headers_write(const pegate_image *image, const pegate_headers *headers, void *buffer, size_t buffer_size);

/*@ requires \valid(RANGE(buffer, buffer_size));
    requires \separated(RANGE(buffer, buffer_size), header->name + (0 .. 7));
    assigns *RANGE(buffer, buffer_size); */
pegate_status pegate_section_header_write(const pegate_image *image, uint32_t index, const pegate_section_header *header, void *buffer, size_t buffer_size);

/*@ requires \valid(RANGE(file, size));
    assigns *RANGE(file, size); */
pegate_status pegate_checksum_update(void *file, size_t size);

/*@ assigns HEADER_COPIES(image); */
pegate_status open_object_headers(pegate_image *image);

/* src/advise/tables */
/*@ assigns VERDICT(judge); */
void pegate_table_step(rule_judge *judge, uint32_t step);
