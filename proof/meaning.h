/* What loading means, for meaning.txt. Nothing here is assumed: these are only definitions. */
/* clang-format off */

typedef uint8_t any_file[LARGEST_U32];

#define file_byte(offset) (the_file[offset])
#define word_of(a, b, c, d) ((a) | (uint32_t)((b) << 8) | (uint32_t)((c) << 16) | (uint32_t)((d) << 24))

/*@
// Any file, any byte of the loaded image, and any part: what holds of these holds of all.
axiomatic Arbitrary {
    logic any_file the_file;
    logic integer watched;
    logic integer watched_part;
}

predicate holds_file(pegate_image *image) =
    \forall integer i; 0 <= i < image->bytes.size ==> image->bytes.data[i] == file_byte(i);

logic integer file_word(pegate_image *image, integer at) =
    at + 4 <= image->bytes.size ? word_of(file_byte(at), file_byte(at + 1), file_byte(at + 2), file_byte(at + 3)) : 0;

logic integer section_word(pegate_image *image, integer index, integer at) =
    file_word(image, (uint32_t)(image->internal.sections + index * 40) + at);

// A section header's fields.
logic integer virtual_size(pegate_image *image, integer index) = section_word(image, index, 8);
logic integer virtual_address(pegate_image *image, integer index) = section_word(image, index, 12);
logic integer raw_size(pegate_image *image, integer index) = section_word(image, index, 16);
logic integer raw_pointer(pegate_image *image, integer index) = section_word(image, index, 20);

logic integer size_in_memory(pegate_image *image, integer index) =
    virtual_size(image, index) != 0 ? virtual_size(image, index) : raw_size(image, index);

logic integer read_early(pegate_image *image, integer index) =
    (image->internal.flags & 4) != 0 ? raw_pointer(image, index) % 512 : 0;

logic boolean has_data(pegate_image *image, integer index) =
    raw_size(image, index) != 0 && raw_pointer(image, index) > image->internal.origin;

// Part 0 is the headers, and part n section n - 1: its RVA, its data's offset, and that data's size.
logic integer part_rva(pegate_image *image, integer n) = n == 0 ? image->internal.origin : virtual_address(image, n - 1);

logic integer part_source(pegate_image *image, integer n) =
    n != 0 && has_data(image, n - 1) ? (uint32_t)(raw_pointer(image, n - 1) - read_early(image, n - 1) - image->internal.origin) : 0;

logic integer part_stored(pegate_image *image, integer n) =
    n == 0 ? image->internal.headers_end - image->internal.origin :
    has_data(image, n - 1) ? \min(raw_size(image, n - 1) + read_early(image, n - 1), size_in_memory(image, n - 1)) : 0;

// The file of a PE32, PE32+ or TE image, as opening leaves it.
predicate is_image_file(pegate_image *image) =
    holds_file(image) && (image->internal.flags & 2) == 0 && image->format != PEGATE_FORMAT_COFF && image->format != PEGATE_FORMAT_BIGOBJ &&
    image->internal.origin < image->internal.headers_end && image->section_count <= 0xffff;

predicate is_in_order(pegate_image *image) =
    image->section_count > 96 ||
    \forall integer s, t; 0 <= s <= t < image->section_count ==> virtual_address(image, s) <= virtual_address(image, t);

predicate names_watched(pegate_image *image, integer n) =
    0 <= n <= image->section_count && 0 <= watched + image->internal.origin - part_rva(image, n) < part_stored(image, n);

predicate is_unnamed(pegate_image *image) = \forall integer n; !names_watched(image, n);

logic integer named_byte(pegate_image *image) =
    file_byte(part_source(image, watched_part) + watched + image->internal.origin - part_rva(image, watched_part));
*/

#define is_part(part, image, n) ((part).rva == part_rva(image, n) && (part).offset == part_source(image, n) && (part).stored == part_stored(image, n) && (part).stored <= (part).size)
#define after(section) ((section) == PEGATE_NO_SECTION ? 0 : (section) + 1)
#define loaded_size(image) ((image)->size_of_image - (image)->internal.origin)

/* The two claims about `bytes`, the loaded image. */
#define copies_named(image, bytes) (\old(is_in_order(image) && names_watched(image, watched_part)) ==> (bytes)[watched] == \old(named_byte(image)))
#define zeroes_the_rest(image, bytes) (\old(is_unnamed(image) && 0 <= watched < loaded_size(image)) ==> (bytes)[watched] == 0)
#define keeps_watched(buffer) (0 <= watched < (buffer).size ==> (buffer).data[watched] == \old((buffer).data[watched]))
#define is_watched(offset, size) ((offset) <= watched < (offset) + (size))

#define is_raw_data(image, index, start, end) ((end) - (start) == raw_size(image, index) && (raw_size(image, index) != 0 ==> (start) == raw_pointer(image, index)))
/* Only the padding starts where the file ends. */
#define lies_in_file(range, image) ((range)->offset != (image)->bytes.size && (image)->bytes.size <= LARGEST_U32 ==> (range)->bytes.data == (image)->bytes.data + (range)->offset && 0 < (range)->bytes.size <= (image)->bytes.size - (range)->offset)
#define STILL_AS_IT_WAS(buffer, unless) loop invariant !(unless) && 0 <= watched < (buffer).size ==> (buffer).data[watched] == \at((buffer).data[watched], Pre);

#define LOADS_AT_HOME (\old(is_image_file(image) && image->internal.origin <= image->size_of_image && load_address == image->image_base + image->internal.origin))
#define MAPS_WHOLE_IMAGE (\at(is_image_file(image) && memory.size == loaded_size(image), Pre))
#define MAPPING_SO_FAR \
    loop invariant i <= image->section_count + 1; \
    loop invariant MAPS_WHOLE_IMAGE ==> holds_file(image); \
    loop invariant MAPS_WHOLE_IMAGE ==> (i == 0 ? end == 0 && written == 0 : image->internal.origin + written <= end <= image->size_of_image); \
    loop invariant MAPS_WHOLE_IMAGE && (i <= 1 || is_in_order(image)) ==> section == (i <= 1 ? PEGATE_NO_SECTION : i - 2); \
    loop invariant MAPS_WHOLE_IMAGE && is_in_order(image) && watched_part < i && names_watched(image, watched_part) ==> \
        0 <= watched < written && memory.data[watched] == named_byte(image); \
    loop invariant MAPS_WHOLE_IMAGE && is_unnamed(image) && 0 <= watched < written ==> memory.data[watched] == 0;

#define SEARCH_SO_FAR \
    loop invariant i <= image->section_count && (next == 0 || next < i); \
    loop invariant at == 12 && holds_file(image) && is_in_order(image) && following < image->section_count ==> \
        (i <= following ? least == LARGEST_U64 : next == following && least == virtual_address(image, following));
