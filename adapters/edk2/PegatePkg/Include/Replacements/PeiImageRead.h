/* For the PEI core's Image.c: its handle is a bare pointer, as PeCoffLib sees from this name. */
#define PeiImageRead PeCoffLoaderImageReadFromMemory
