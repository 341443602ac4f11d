/* A port as a kernel's headers make one: types of its own, and macros that take the usual names. */
typedef unsigned char uint8_t;
typedef unsigned short uint16_t;
typedef unsigned int uint32_t;
typedef unsigned long long uint64_t;
typedef int int32_t;
typedef unsigned long size_t;
typedef unsigned long uintptr_t;
typedef _Bool bool;
enum { false, true };

#define NULL ((void *)0)
#define offsetof(type, member) ((size_t) & ((type *)0)->member)

void *tree_copy(void *to, const void *from, size_t size);
void *tree_fill(void *to, int value, size_t size);
int tree_compare(const void *left, const void *right, size_t size);

#define memcpy tree_copy
#define memset tree_fill
#define memcmp tree_compare

#define PEGATE_DLL_MEMBER dll_name

/* Any use of one of these is a syntax error, and a second definition a warning. */
#define ALIGN(...) @
#define ARRAY_SIZE(...) @
#define ASSERT(...) @
#define BIT(...) @
#define BLOCK_SIZE @
#define IN @
#define MAX(...) @
#define MIN(...) @
#define OPTIONAL @
#define OUT @
#define PAGE_SIZE @
#define SECTOR_SIZE @
#define abs(...) @
#define clamp(...) @
#define dll @
#define likely(...) @
#define max(...) @
#define min(...) @
#define round_down(...) @
#define round_up(...) @
#define swap(...) @
#define unlikely(...) @
