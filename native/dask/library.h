// The part of ADLINK's PCIS-DASK that a PCI-9111 needs, declared from its function reference.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace pci9111::dask {

// The library's 32-bit and Boolean types are 1, 4 or 8 bytes wide, depending on the system. On
// x86-64, eight zeroed bytes suit them all, as a result and as an argument.
using Wide = std::uint64_t;
using Word = std::uint16_t;
using Result = std::int16_t;  // negative for an error

template <typename... Parameters>
struct Function {
  const char* name;
  Result (*address)(Parameters...) = nullptr;
};

// Every function but Register_Card takes the card number that Register_Card returned.
struct Library {
  Function<Word, Word> registerCard{"Register_Card"};
  Function<Word> releaseCard{"Release_Card"};
  Function<Word, Word, Word, Word> configure{"AI_9111_Config"};
  Function<Word, Word, Word, Word*> readChannel{"AI_ReadChannel"};
  Function<Word, Word, Word, Word*, Wide, double, Word> startChannel{"AI_ContReadChannel"};
  Function<Word, Word, Word, Word*, Wide, double, Word> startScan{"AI_ContScanChannels"};
  Function<Word, Wide> doubleBufferMode{"AI_AsyncDblBufferMode"};
  Function<Word, Wide*, Wide*> halfReady{"AI_AsyncDblBufferHalfReady"};
  Function<Word, Word*> transfer{"AI_AsyncDblBufferTransfer"};
  Function<Word, Word, Word*> overrun{"AI_AsyncDblBufferOverrun"};
  Function<Word, Wide*, Wide*> check{"AI_AsyncCheck"};
  Function<Word, Wide*> clear{"AI_AsyncClear"};
  Function<Word, Word*> status{"AI_ContStatus"};
  Function<Word, Wide*> reservedMemory{"AI_InitialMemoryAllocated"};
  Function<Word, double, double*> actualRate{"GetActualRate"};
  Function<Word, Word, std::int16_t> writeAnalog{"AO_WriteChannel"};
  Function<Word, Word, Wide*> readPort{"DI_ReadPort"};
  Function<Word, Word, Wide> writePort{"DO_WritePort"};
  Function<Word, Word> configureEdo{"EDO_9111_Config"};
  // These two may be missing.
  Function<Word, Word, Wide*> readCounter{"CTR_Read"};
  Function<Word, Wide*, Wide*> baseAddress{"GetBaseAddr"};
};

// Gives the address of an export, or null.
using Lookup = std::function<void*(const char* name)>;

// Both throw CardError with the fix, and open no card. `path` is a full path, in UTF-8.
Library bindLibrary(const Lookup& find, const std::string& path);
Library loadLibrary(const std::string& path);

}  // namespace pci9111::dask
