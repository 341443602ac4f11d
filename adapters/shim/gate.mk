# Included at the end of shim's Makefile, whose OBJS name the adapter's objects.
vpath %.c $(TOPDIR)/pegate
DEFINES += -DPEGATE_PORT_HEADER=\"pegate_port.h\"

GATE_HEADERS = $(wildcard $(TOPDIR)/pegate/*.h $(TOPDIR)/pegate/inserts/*.h)
$(filter pegate.o gate%.o,$(OBJS)) pe.o pe-relocate.o shim.o verify.o: $(GATE_HEADERS)
