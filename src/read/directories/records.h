/* The layout of the debug and resource directories, which both their readers and EDK2 follow. */
#ifndef PEGATE_READ_DIRECTORIES_RECORDS_H
#define PEGATE_READ_DIRECTORIES_RECORDS_H

enum {
    DEBUG_TYPE_AT = 12,
    DEBUG_SIZE_AT = 16,
    DEBUG_RVA_AT = 20,
    DEBUG_POINTER_AT = 24,
    DEBUG_ENTRY_SIZE = 28
};

/* The first four bytes of a CodeView record, which spell its name. */
enum { CODEVIEW_NB10 = 0x3031424e, CODEVIEW_MTOC = 0x434f544d, CODEVIEW_RSDS = 0x53445352 };

enum {
    NODE_NAMED_COUNT_AT = 12,
    NODE_NUMBERED_COUNT_AT = 14,
    NODE_HEADER_SIZE = 16,
    NODE_ENTRY_SIZE = 8
};

/* A resource entry is an id and a target. This bit makes the id a name, and the target a node. */
#define RESOURCE_INDIRECT 0x80000000U

#endif
