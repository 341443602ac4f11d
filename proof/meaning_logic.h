/* The terms of meaning.h. Nothing here is assumed: these are only definitions. */
/* clang-format off */

#undef MEANING
#define MEANING(invariants) invariants

#ifndef word_of /* see word.h */
/*@ axiomatic Word { logic integer word_of(integer a, integer b, integer c, integer d); } */
#endif
#define watched_part (watched_section + 1)

/*@
// Nothing is known of these constants, so what is proved of them holds of any values.
axiomatic Arbitrary {
    // A file, and what pegate_open found in its headers.
    logic integer file_byte(integer at);
    logic integer the_size;
    logic integer the_table;
    logic integer the_count;
    logic integer the_origin;
    logic integer the_headers_end;
    logic integer the_flags;
    logic integer the_checksum; // the offset of CheckSum
    logic integer the_entry;    // the offset of the certificate entry, or 0

    // One offset in the loaded image, and one part. Part 0 is the headers, and part n section n - 1.
    logic integer watched;
    logic integer watched_section; // -1 stands for the headers
}

predicate are_the_files_bytes(uint8_t *data) = \forall integer i; 0 <= i < the_size ==> data[i] == file_byte(i);
predicate holds_file(pegate_image *image) = are_the_files_bytes(image->bytes.data);

// `image` is that file, opened as PE32, PE32+ or TE.
predicate is_the_image(pegate_image *image) =
    holds_file(image) && image->bytes.size == the_size <= LARGEST_U32 &&
    image->internal.sections == the_table && image->section_count == the_count <= 0xffff &&
    image->internal.origin == the_origin < the_headers_end == image->internal.headers_end &&
    image->internal.flags == the_flags && (the_flags & 2) == 0 && // not IMAGE_MAPPED
    image->format != PEGATE_FORMAT_COFF && image->format != PEGATE_FORMAT_BIGOBJ;

// What the section table says

logic integer file_word(integer at) =
    at + 4 <= the_size ? word_of(file_byte(at), file_byte(at + 1), file_byte(at + 2), file_byte(at + 3)) : 0;

logic integer header_at(integer index) = (uint32_t)(the_table + index * 40);
logic integer section_word(integer index, integer at) = file_word(header_at(index) + at);
logic integer virtual_size(integer index) = section_word(index, 8);
logic integer virtual_address(integer index) = section_word(index, 12);
logic integer raw_size(integer index) = section_word(index, 16);
logic integer raw_pointer(integer index) = section_word(index, 20);

// IMAGE_ROUNDS
logic integer read_early(integer index) = (the_flags & 4) != 0 ? raw_pointer(index) % 512 : 0;
logic boolean has_data(integer index) = raw_size(index) != 0 && raw_pointer(index) > the_origin;

// A part's RVA, its size in memory, its data's offset in the file, and that data's size.
logic integer part_rva(integer n) = n == 0 ? the_origin : virtual_address(n - 1);
logic integer part_size(integer n) =
    n == 0 ? the_headers_end - the_origin : virtual_size(n - 1) != 0 ? virtual_size(n - 1) : raw_size(n - 1);
logic integer part_source(integer n) =
    n != 0 && has_data(n - 1) ? (uint32_t)(raw_pointer(n - 1) - read_early(n - 1) - the_origin) : 0;
logic integer part_stored(integer n) =
    n == 0 ? part_size(0) : has_data(n - 1) ? \min(raw_size(n - 1) + read_early(n - 1), part_size(n)) : 0;

// Where the watched byte comes from

logic integer into_part(integer n) = watched + the_origin - part_rva(n);
predicate names_watched(integer n) = 0 <= n <= the_count && 0 <= into_part(n) < part_stored(n);
predicate is_unnamed = \forall integer n; !names_watched(n);
logic integer named_offset = part_source(watched_part) + into_part(watched_part);

// The file has the watched byte where memory would, and a zero there if it is zero fill.
predicate lies_as_loaded =
    the_origin <= part_rva(watched_part) && part_rva(watched_part) + part_size(watched_part) <= the_origin + the_size ==>
        (names_watched(watched_part) ==> named_offset == watched) &&
        (part_stored(watched_part) <= into_part(watched_part) < part_size(watched_part) ==> file_byte(watched) == 0);

// Why a walk over the sections, sorted by their field `at`, visits each one

logic integer sort_key(integer at, integer index) = the_count > 96 ? 0 : section_word(index, at);

predicate precedes(integer at, integer a, integer b) =
    a == PEGATE_NO_SECTION || sort_key(at, a) < sort_key(at, b) || (sort_key(at, a) == sort_key(at, b) && a < b);

// The same as a number, to count with.
logic integer one_if_precedes(integer at, integer a, integer b) =
    a == PEGATE_NO_SECTION || sort_key(at, a) < sort_key(at, b) || (sort_key(at, a) == sort_key(at, b) && a < b) ? 1 : 0;

// How many of the first n sections come after `a`.
logic integer later_among(integer at, integer a, integer n) =
    n <= 0 ? 0 : later_among(at, a, n - 1) + one_if_precedes(at, a, n - 1);

logic integer sections_after(integer at, integer a) =
    a == PEGATE_NO_SECTION ? the_count : the_count > 96 ? the_count - 1 - a : later_among(at, a, the_count);

predicate is_before_watched(integer at, integer a) = 0 <= watched_section < the_count && precedes(at, a, watched_section);

predicate steps_toward_watched(integer at, integer from, integer to) =
    is_before_watched(at, from) ==>
        to == watched_section || (is_before_watched(at, to) && 0 < sections_after(at, to) < sections_after(at, from));

predicate reaches_watched(integer at, integer from, integer steps) =
    is_before_watched(at, from) && 0 < sections_after(at, from) <= steps;

// The digest

// A PE image that is read from its raw pointers, and whose SizeOfHeaders holds its section table.
predicate is_the_efi_image(pegate_image *image) =
    is_the_image(image) && (image->format == PEGATE_FORMAT_PE32 || image->format == PEGATE_FORMAT_PE32_PLUS) &&
    the_origin == 0 && (the_flags & 4) == 0 && image->size_of_headers == the_headers_end &&
    the_checksum == image->internal.header + 84 && the_checksum + 4 <= the_table &&
    image->internal.first_directory == 0 &&
    the_entry == (image->internal.directory_count > 4 ? (uint32_t)(image->internal.directories + 4 * 8) : 0);

predicate must_be_hashed =
    names_watched(watched_part) &&
    (watched_part == 0 ==> !(the_checksum <= watched < the_checksum + 4) && !(0 < the_entry <= watched < the_entry + 8));

// Which of the three steps over the headers has the watched byte.
logic integer watched_header_step = watched < the_checksum ? 0 : watched < the_entry ? 1 : 2;

predicate is_still_to_hash(integer position, integer section) =
    must_be_hashed &&
    (watched_part == 0 ? position <= watched_header_step : reaches_watched(20, section, the_count + 3 - \max(position, 3)));
*/

#define is_part(part, n) ((part).rva == part_rva(n) && (part).size == part_size(n) && (part).offset == part_source(n) && (part).stored == part_stored(n) && (part).stored <= (part).size)
#define after(section) ((section) == PEGATE_NO_SECTION ? 0 : (section) + 1)
#define loaded_size(image) ((image)->size_of_image - (image)->internal.origin)

/* The two claims about `bytes`, the loaded image. */
#define copies_named(bytes) (names_watched(watched_part) ==> (bytes)[watched] == file_byte(named_offset))
#define zeroes_the_rest(image, bytes) (is_unnamed && 0 <= watched < \old(loaded_size(image)) ==> (bytes)[watched] == 0)
#define LOADS_AT_HOME (\old(is_the_image(image) && the_origin <= image->size_of_image && load_address == image->image_base + the_origin))
#define MAPS_WHOLE_IMAGE (\at(is_the_image(image) && memory.size == loaded_size(image), Pre))

/* Writing, and little-endian numbers in a span or a buffer. */
#define is_watched(offset, size) ((offset) <= watched < (offset) + (size))
#define keeps_watched(buffer) (0 <= watched < (buffer).size ==> (buffer).data[watched] == \old((buffer).data[watched]))
#define u32_at(span, at) word_of((span).data[at], (span).data[(at) + 1], (span).data[(at) + 2], (span).data[(at) + 3])
#define u64_at(span, at) (u32_at(span, at) | (uint64_t)(u32_at(span, (at) + 4) << 32))
#define has_u32(buffer, at, value) \
    ((watched == (at) ==> (buffer).data[watched] == (uint8_t)(value)) && \
     (watched == (at) + 1 ==> (buffer).data[watched] == (uint8_t)((value) >> 8)) && \
     (watched == (at) + 2 ==> (buffer).data[watched] == (uint8_t)((value) >> 16)) && \
     (watched == (at) + 3 ==> (buffer).data[watched] == (uint8_t)((value) >> 24)))
#define adds_u32(buffer, at, delta) ((at) + 4 <= (buffer).size ==> \
    \let sum = (uint32_t)(\old(u32_at(buffer, at)) + (delta)); has_u32(buffer, at, sum))
#define adds_u64(buffer, at, delta) ((at) + 8 <= (buffer).size ==> \
    \let sum = (uint64_t)(\old(u64_at(buffer, at)) + (delta)); has_u32(buffer, at, (uint32_t)sum) && has_u32(buffer, (at) + 4, (uint32_t)(sum >> 32)))

/* Hashing. A walk owes the watched byte until it has given it, or has failed. */
#define image_of(iter) ((iter)->walk.internal.image)
#define still_to_hash(iter) is_still_to_hash((iter)->walk.internal.position, (iter)->internal.section)
#define owes_watched(iter) (is_the_efi_image(image_of(iter)) && (iter)->walk.status != PEGATE_END && ((iter)->walk.status == PEGATE_OK ==> still_to_hash(iter)))
#define does_not_end(iter) (\old((iter)->walk.status) != PEGATE_END ==> (iter)->walk.status != PEGATE_END)
#define hashes_watched(step) ((step).start <= named_offset < (step).end)
/* Only the padding starts where the file ends. */
#define lies_in_file(range, image) ((range)->offset != (image)->bytes.size && (image)->bytes.size <= LARGEST_U32 ==> (range)->bytes.data == (image)->bytes.data + (range)->offset && 0 < (range)->bytes.size <= (image)->bytes.size - (range)->offset)

/* The invariants of loops in the source, which names each inside MEANING(). */
#define STILL_AS_IT_WAS(buffer, unless) \
    loop invariant !(unless) && 0 <= watched < (buffer).size ==> (buffer).data[watched] == \at((buffer).data[watched], Pre);

#define ZEROS_SO_FAR loop invariant \forall uint8_t *at; 0 < i && !\separated(at, span.data + (0 .. i - 1)) ==> *at == 0;

#define SEARCH_SO_FAR \
    loop invariant i <= image->section_count && (next == 0 || next < i); \
    loop invariant is_the_image(image) && least != LARGEST_U64 ==> next < i && least == sort_key(at, next) && precedes(at, previous, next); \
    loop invariant is_the_image(image) && is_before_watched(at, previous) && watched_section < i ==> \
        least != LARGEST_U64 && (next == watched_section || precedes(at, next, watched_section)); \
    loop invariant \forall integer s; later_among(at, s, i) >= 0; \
    loop invariant \forall integer s; is_before_watched(at, s) && watched_section < i ==> later_among(at, s, i) >= 1; \
    loop invariant \forall integer s; 0 <= s < PEGATE_NO_SECTION && precedes(at, previous, s) ==> \
        later_among(at, s, i) + (s < i ? 1 : 0) <= (previous == PEGATE_NO_SECTION ? i : later_among(at, previous, i));

/* A named byte is copied, or its part is still to come. The prover needs that in four cases. */
#define IS_NAMED (MAPS_WHOLE_IMAGE && names_watched(watched_part))
#define JUST_MAPPED_WATCHED (i > 1 && section == watched_section)
#define IS_COPIED (0 <= watched < written && memory.data[watched] == file_byte(named_offset))
#define MAPPING_SO_FAR \
    loop invariant i <= image->section_count + 1; \
    loop invariant MAPS_WHOLE_IMAGE ==> is_the_image(image); \
    loop invariant MAPS_WHOLE_IMAGE ==> (i == 0 ? end == 0 && written == 0 : the_origin + written <= end <= image->size_of_image); \
    loop invariant MAPS_WHOLE_IMAGE && (i <= 1 || the_count > 96) ==> section == (i <= 1 ? PEGATE_NO_SECTION : i - 2); \
    loop invariant IS_NAMED && watched_part == 0 && i == 1 ==> IS_COPIED; \
    loop invariant IS_NAMED && watched_part == 0 && i > 1 ==> IS_COPIED; \
    loop invariant IS_NAMED && JUST_MAPPED_WATCHED ==> IS_COPIED; \
    loop invariant IS_NAMED && watched_part != 0 && !JUST_MAPPED_WATCHED ==> \
        IS_COPIED || reaches_watched(12, section, the_count + 1 - \max(i, 1)); \
    loop invariant zeroes: MAPS_WHOLE_IMAGE && is_unnamed && 0 <= watched < written ==> memory.data[watched] == 0;

#define HASHING_SO_FAR loop invariant \at(owes_watched(iter), Pre) ==> owes_watched(iter);

#define IN_PLACE_SO_FAR loop invariant is_the_image(image) && 0 < watched_part <= i ==> lies_as_loaded;
