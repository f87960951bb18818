# What the guest boots from, and the card that it is given. Run from the project's root.
OUT := .cache/kernel
CXXFLAGS := -std=c++20 -O1 -Wall -Wextra -Inative -MMD
CARD := $(patsubst %.cpp,$(OUT)/objects/%.o,\
  $(wildcard test/kernel/virtual-card/*.cpp native/simulator/*.cpp native/platform/linux/*.cpp))

.PHONY: all machine
.DELETE_ON_ERROR:
all: machine
	bash test/kernel/product-image.sh $(OUT)

# All that can be made before the package is built.
machine: $(OUT)/virtual-card $(OUT)/comedi-check $(OUT)/debian.cpio

$(OUT)/debian.cpio: test/kernel/debian-image.sh
	mkdir -p $(OUT)
	bash $< $(OUT)

$(OUT)/virtual-card: $(CARD)
	$(CXX) -o $@ $^

$(OUT)/comedi-check: $(OUT)/objects/test/kernel/comedi-check.o
	$(CXX) -o $@ $^

$(OUT)/objects/%.o: %.cpp
	mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) -c -o $@ $<

-include $(CARD:.o=.d) $(OUT)/objects/test/kernel/comedi-check.d
