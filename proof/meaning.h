/*
 * What loading and hashing mean, for a file that does not change during the call. These
 * postconditions are in the terms of meaning_logic.h. The proof of safety never sees them.
 */
/* clang-format off */

/* What memcpy and memset do. Only these two postconditions are assumed. */
/*@ ensures \forall integer i; 0 <= i < size ==> to[i] == \old(from[i]); */
void port_copy(uint8_t *to, const uint8_t *from, size_t size);

/*@ ensures \forall uint8_t *at; !\separated(at, to + (0 .. size - 1)) ==> *at == 0; */
void port_zero(uint8_t *to, size_t size);

/* Arithmetic, reading and writing */
/*@ ensures \result == (uint64_t)(left + right); */
uint64_t wrapping_add(uint64_t left, uint64_t right);

/*@ ensures left >= right ==> \result == left - right; */
uint64_t wrapping_subtract(uint64_t left, uint64_t right);

/*@ ensures start <= value ==> (\result != 0 <==> value < start + size); */
bool range_holds(uint32_t start, uint32_t size, uint64_t value);

/*@ ensures offset + size <= span.size ==> \result.size == size; */
pegate_bytes span_slice(pegate_bytes span, uint64_t offset, uint64_t size);

/*@ ensures offset < span.size ==> \result == span.data[offset]; */
uint8_t span_u8(pegate_bytes span, uint64_t offset);

/* Without the first clause, the prover forgets that the word has no sign. */
/*@ ensures 0 <= \result;
    ensures \result == (offset + 4 <= span.size ? u32_at(span, offset) : 0); */
uint32_t span_u32(pegate_bytes span, uint64_t offset);

/*@ ensures offset + 8 <= span.size ==> \result == u64_at(span, offset); */
uint64_t span_u64(pegate_bytes span, uint64_t offset);

/*@ ensures \result != 0 && span.size != 0 ==> \forall uint8_t *at; !\separated(at, span.data + (0 .. span.size - 1)) ==> *at == 0; */
bool pegate_span_is_zero(pegate_bytes span);

/*@ ensures offset + 4 <= buffer.size ==> has_u32(buffer, offset, value);
    ensures !is_watched(offset, 4) ==> keeps_watched(buffer); */
void buffer_put_u32(span_buffer buffer, uint64_t offset, uint32_t value);

/*@ ensures !is_watched(offset, size) ==> keeps_watched(buffer); */
void pegate_buffer_put(span_buffer buffer, uint64_t offset, uint32_t size, uint64_t value);

/*@ ensures is_watched(offset, size) && offset + size <= buffer.size ==> buffer.data[watched] == 0;
    ensures !is_watched(offset, size) ==> keeps_watched(buffer); */
void pegate_buffer_zero(span_buffer buffer, uint64_t offset, uint64_t size);

/*@ ensures is_watched(offset, from.size) && offset + from.size <= buffer.size ==> buffer.data[watched] == \old(from.data[watched - offset]);
    ensures !is_watched(offset, from.size) ==> keeps_watched(buffer); */
void pegate_buffer_copy(span_buffer buffer, uint64_t offset, pegate_bytes from);

/* Reading the section table */
/*@ ensures \result != 0 <==> (image->internal.flags & 2) != 0; */
bool image_is_mapped(const pegate_image *image);

/*@ ensures image->internal.sections == the_table ==> \result == header_at(index); */
uint32_t section_header_offset(const pegate_image *image, uint32_t index);

/*@ ensures is_the_image(image) ==> \result == section_word(index, at); */
uint32_t pegate_section_u32(const pegate_image *image, uint32_t index, uint32_t at);

/*@ ensures is_the_image(image) ==> is_part(\result, index + 1); */
image_part section_part(const pegate_image *image, uint32_t index);

/*@ ensures is_the_image(image) ==> is_part(\result, number); */
image_part pegate_part(const pegate_image *image, uint32_t number);

/*@ ensures is_the_image(image) && index < LARGEST_U32 ==> is_part(\result, index + 1); */
image_part part_of_section(const pegate_image *image, uint32_t index);

/*@ ensures 0 < image->section_count <= 96 ==> \result < image->section_count;
    ensures image->section_count > 96 ==> \result == after(previous);
    ensures is_the_image(image) ==> steps_toward_watched(at, previous, \result); */
uint32_t pegate_section_after(const pegate_image *image, uint32_t at, uint32_t previous);

/*@ ensures \old(is_the_image(image)) ==> is_the_image(image);
    ensures \old(is_the_image(image)) && step == 0 ==> is_part(\result, 0);
    ensures \old(is_the_image(image)) && step != 0 && *section < LARGEST_U32 ==> is_part(\result, *section + 1);
    ensures \old(is_the_image(image)) && step != 0 ==> steps_toward_watched(12, \old(*section), *section);
    ensures step == 0 ==> *section == \old(*section);
    ensures step != 0 && \old(0 < image->section_count <= 96) ==> *section < image->section_count;
    ensures step != 0 && \old(image->section_count > 96) ==> *section == after(\old(*section)); */
image_part next_part_in_memory(const pegate_image *image, uint64_t step, uint32_t *section);

/*@ ensures \result == part.rva + part.size; */
uint64_t part_end(image_part part);

/*@ ensures \result != 0 <==> end <= part.rva && part.rva + part.size <= image->size_of_image; */
bool part_follows(const pegate_image *image, image_part part, uint32_t end);

/* Loading copies each byte that a part names, and zeroes the rest. */
/*@ ensures \result == \max(rva - image->internal.origin, 0); */
uint32_t loaded_offset(const pegate_image *image, uint32_t rva);

/*@ ensures needs->size == \old(\max(loaded_size(image), 0)); */
pegate_status pegate_load_needs(const pegate_image *image, pegate_needs *needs);

/*@ ensures \result == PEGATE_OK && MAPS_WHOLE_IMAGE && names_watched(watched_part) ==> 0 <= watched < memory.size;
    ensures copies: \result == PEGATE_OK && MAPS_WHOLE_IMAGE ==> copies_named(memory.data);
    ensures \result == PEGATE_OK && MAPS_WHOLE_IMAGE ==> zeroes_the_rest(image, memory.data); */
pegate_status map_parts(const pegate_image *image, span_buffer memory);

/*@ ensures \old(address == image->image_base + image->internal.origin) ==> keeps_watched(memory); */
pegate_status pegate_relocate(const pegate_image *image, span_buffer memory, uint64_t address);

/*@ ensures \result == PEGATE_OK && LOADS_AT_HOME ==> copies_named(whole.data);
    ensures \result == PEGATE_OK && LOADS_AT_HOME ==> zeroes_the_rest(image, whole.data); */
pegate_status pegate_load_judged(const pegate_image *image, pegate_status verdict, span_buffer whole, uint64_t load_address, pegate_load_result *result);

/* A file that may be loaded in place already holds what loading would write. */
/*@ ensures \result != 0 && is_the_image(image) && is_part(part, watched_part) ==> lies_as_loaded; */
bool is_in_place(const pegate_image *image, image_part part);

/*@ ensures \result == PEGATE_OK && is_the_image(image) && 0 <= watched_part <= the_count ==> lies_as_loaded; */
pegate_status check_in_place(const pegate_image *image);

/* HIGHLOW and DIR64 add the distance moved. No fixup changes more than 16 bytes, and those of its pair. */
/*@ ensures adds_u32(memory, offset, delta);
    ensures !is_watched(offset, 4) ==> keeps_watched(memory); */
void fix_highlow(span_buffer memory, uint32_t offset, uint64_t delta);

/*@ ensures adds_u64(memory, offset, delta);
    ensures !is_watched(offset, 8) ==> keeps_watched(memory); */
void fix_dir64(span_buffer memory, uint32_t offset, uint64_t delta);

/*@ ensures !is_watched(offset, 16) ==> keeps_watched(memory); */
void encode_address(span_buffer memory, fixup_kind kind, uint32_t offset, uint64_t address);

/*@ ensures !is_watched(offset, 16) ==> keeps_watched(memory); */
void pegate_move_address(span_buffer memory, fixup_kind kind, uint32_t offset, uint64_t delta);

/*@ ensures !is_watched(fixup->offset, 16) && !is_watched(fixup->previous, 16) ==> keeps_watched(memory); */
void fix_riscv_pair(span_buffer memory, const fixup_iter *fixup, uint64_t delta);

/*@ ensures fixup->kind == FIXUP_HIGHLOW ==> adds_u32(memory, fixup->offset, delta);
    ensures fixup->kind == FIXUP_DIR64 ==> adds_u64(memory, fixup->offset, delta);
    ensures !is_watched(fixup->offset, 16) && !is_watched(fixup->previous, 16) ==> keeps_watched(memory); */
void pegate_apply_fixup(span_buffer memory, const fixup_iter *fixup, uint64_t delta);

/* Where CheckSum and the certificate entry are */
/*@ ensures formats == IN_PE && image->format == PEGATE_FORMAT_PE32 ==> \result != 0;
    ensures formats == IN_PE && image->format == PEGATE_FORMAT_PE32_PLUS ==> \result != 0; */
bool pegate_format_in(const pegate_image *image, uint32_t formats);

/*@ ensures id == PEGATE_FIELD_CHECK_SUM && (image->format == PEGATE_FORMAT_PE32 || image->format == PEGATE_FORMAT_PE32_PLUS) ==>
        \result.formats == IN_PE && \result.offset == 84 && \result.size == 4; */
field_place place_of(const pegate_image *image, uint32_t id);

/*@ ensures id == PEGATE_FIELD_CHECK_SUM && is_the_efi_image(image) ==> \result.offset == the_checksum; */
pegate_field pegate_field_or_zero(const pegate_image *image, pegate_field_id id);

/*@ ensures index == 4 && is_the_efi_image(image) ==> \result.offset == the_entry; */
pegate_directory pegate_directory_or_zero(const pegate_image *image, uint32_t index);

/* The digest's walk cannot end before it has given each loaded byte but those of the two fields. */
/*@ ensures walk->status == PEGATE_OK && walk->internal.position == 0; */
void pegate_walk_start(pegate_walk *walk, const pegate_image *image);

/*@ ensures walk->status == (\old(walk->status) == PEGATE_OK ? status : \old(walk->status)); */
pegate_status walk_stop(pegate_walk *walk, pegate_status status, uint32_t offset);

/*@ ensures \old(walk->status) != PEGATE_OK ==> walk->status == \old(walk->status); */
pegate_status walk_end(pegate_walk *walk);

/*@ ensures \old(is_the_efi_image(image)) ==> is_the_efi_image(image);
    ensures iter->walk.status != PEGATE_END && iter->walk.internal.position == 0 && iter->internal.section == PEGATE_NO_SECTION;
    ensures \old(is_the_efi_image(image)) && must_be_hashed ==> is_still_to_hash(0, PEGATE_NO_SECTION); */
void pegate_digest_begin(pegate_digest_iter *iter, const pegate_image *image, uint32_t flags);

/*@ ensures is_the_efi_image(image) && entry == the_entry && must_be_hashed && watched_part == 0 && step == watched_header_step ==>
        hashes_watched(\result); */
digest_step header_step(const pegate_image *image, uint32_t entry, uint32_t step);

/*@ ensures does_not_end(iter) && \result.start <= LARGEST_U32;
    ensures \old(is_the_image(image_of(iter))) ==> steps_toward_watched(20, \old(iter->internal.section), iter->internal.section);
    ensures whole: \old(is_the_image(image_of(iter))) ==> \result.end - \result.start == raw_size(iter->internal.section);
    ensures \old(is_the_image(image_of(iter))) && \result.end != \result.start ==> \result.start == raw_pointer(iter->internal.section); */
digest_step section_step(pegate_digest_iter *iter);

/*@ ensures \result.start == iter->internal.hashed && \result.end == \max(image_of(iter)->bytes.size - table.size, 0); */
digest_step trailer_step(pegate_digest_iter *iter, pegate_directory table);

/*@ ensures \old(is_the_efi_image(image_of(iter))) ==> is_the_efi_image(image_of(iter));
    ensures \old(owes_watched(iter) && iter->walk.status == PEGATE_OK) && table.offset == the_entry ==> iter->walk.status != PEGATE_END;
    ensures \old(owes_watched(iter) && iter->walk.status == PEGATE_OK) && table.offset == the_entry ==> hashes_watched(\result) || still_to_hash(iter); */
digest_step take_step(pegate_digest_iter *iter, pegate_directory table);

/*@ ensures range->offset == offset; */
void set_range(pegate_digest_range *range, pegate_bytes bytes, uint32_t offset, uint32_t section);

/*@ ensures \result == PEGATE_OK ==> lies_in_file(range, image_of(iter));
    ensures \old(owes_watched(iter)) ==> \result == iter->walk.status && \result != PEGATE_END;
    ensures \old(owes_watched(iter)) && \result == PEGATE_OK ==>
        still_to_hash(iter) || range->offset <= named_offset < range->offset + range->bytes.size <= the_size; */
pegate_status pegate_digest_next(pegate_digest_iter *iter, pegate_digest_range *range);
