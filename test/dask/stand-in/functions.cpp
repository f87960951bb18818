#include "dask/stand-in/functions.h"

#include "dask/stand-in/library.h"

namespace pci9111::standin {
namespace {

constexpr U32 kFirstPort = 0xD000;
constexpr U32 kPortsOfCard = 0x400;

I16 onLibrary(const char* function, const std::function<I16(Library&)>& action) {
  Library* library = presentLibrary();
  if (library == nullptr) return kCannotOpenDriver;
  return library->call(function, [&] { return action(*library); });
}

I16 onCard(const char* function, U16 id, const std::function<Result(Registration&)>& action) {
  return onLibrary(function, [&](Library& library) { return library.withCard(id, action); });
}

I16 notFor9111(const char* function) {
  return onLibrary(function, [](Library& library) {
    return library.tally().refuse("notFor9111", kNotSupported);
  });
}

template <typename Value>
Result give(Value& result, Value value) {
  result = value;
  return kSuccess;
}

}  // namespace

I16 Register_Card(U16 type, U16 index) {
  return onLibrary(__func__, [&](Library& library) { return library.registerCard(type, index); });
}

I16 Release_Card(U16 id) {
  return onLibrary(__func__, [&](Library& library) { return library.release(id); });
}

I16 GetCardType(U16 id, U16* type) {
  return onCard(__func__, id, [&](Registration& card) { return give(*type, card.type()); });
}

I16 GetCardIndexFromID(U16 id, U16* type, U16* index) {
  return onCard(__func__, id, [&](Registration& card) {
    *type = card.type();
    return give(*index, card.index());
  });
}

I16 GetBaseAddr(U16 id, U32* ports, U32* /*second*/) {
  return onCard(__func__, id, [&](Registration& card) {
    return give(*ports, kFirstPort + card.index() * kPortsOfCard);
  });
}

I16 GetLCRAddr(U16 id, U32* bridgePorts) {
  return onCard(__func__, id, [&](Registration& card) {
    return give(*bridgePorts, kFirstPort + card.index() * kPortsOfCard + reg::kBaseSize);
  });
}

I16 GetActualRate(U16 id, F64 wanted, F64* actual) {
  return onCard(__func__, id, [&](Registration& card) { return card.actualRate(wanted, *actual); });
}

I16 AI_InitialMemoryAllocated(U16 id, U32* kibibytes) {
  return onCard(__func__, id,
                [&](Registration& card) { return give(*kibibytes, card.reservedKibibytes()); });
}

I16 AI_9111_Config(U16 id, U16 clock, U16 trigger, U16 countAfterTrigger) {
  return onCard(__func__, id, [&](Registration& card) {
    return card.configure({clock, trigger, countAfterTrigger});
  });
}

I16 AI_ReadChannel(U16 id, U16 input, U16 range, U16* word) {
  return onCard(__func__, id,
                [&](Registration& card) { return card.readChannel(input, range, *word); });
}

I16 AI_ContReadChannel(U16 id, U16 input, U16 range, U16* buffer, U32 count, F64 rate, U16 mode) {
  return onCard(__func__, id, [&](Registration& card) {
    return card.start({input, false, range, buffer, count, rate, mode});
  });
}

I16 AI_ContScanChannels(U16 id, U16 lastInput, U16 range, U16* buffer, U32 count, F64 rate,
                        U16 mode) {
  return onCard(__func__, id, [&](Registration& card) {
    return card.start({lastInput, true, range, buffer, count, rate, mode});
  });
}

I16 AI_ContStatus(U16 id, U16* status) {
  return onCard(__func__, id, [&](Registration& card) { return card.status(*status); });
}

I16 AI_AsyncDblBufferMode(U16 id, Boolean on) {
  return onCard(__func__, id, [&](Registration& card) { return card.setDoubleBuffer(on != 0); });
}

I16 AI_AsyncDblBufferHalfReady(U16 id, Boolean* ready, Boolean* stopped) {
  return onCard(__func__, id, [&](Registration& card) { return card.halfReady(*ready, *stopped); });
}

I16 AI_AsyncDblBufferTransfer(U16 id, U16* half) {
  return onCard(__func__, id, [&](Registration& card) { return card.transfer(half); });
}

I16 AI_AsyncDblBufferOverrun(U16 id, U16 operation, U16* flag) {
  return onCard(__func__, id, [&](Registration& card) { return card.overrun(operation, flag); });
}

I16 AI_AsyncCheck(U16 id, Boolean* stopped, U32* count) {
  return onCard(__func__, id, [&](Registration& card) { return card.check(*stopped, *count); });
}

I16 AI_AsyncClear(U16 id, U32* count) {
  return onCard(__func__, id, [&](Registration& card) { return card.clear(*count); });
}

I16 AO_9111_Config(U16 id, U16 polarity) {
  return onCard(__func__, id, [&](Registration& card) { return card.configureAnalog(polarity); });
}

I16 AO_WriteChannel(U16 id, U16 channel, I16 code) {
  return onCard(__func__, id, [&](Registration& card) { return card.writeAnalog(channel, code); });
}

I16 DI_ReadPort(U16 id, U16 port, U32* value) {
  return onCard(__func__, id, [&](Registration& card) { return card.readInputPort(port, *value); });
}

I16 DO_WritePort(U16 id, U16 port, U32 value) {
  return onCard(__func__, id,
                [&](Registration& card) { return card.writeOutputPort(port, value); });
}

I16 DO_ReadPort(U16 id, U16 port, U32* value) {
  return onCard(__func__, id,
                [&](Registration& card) { return card.readOutputPort(port, *value); });
}

I16 EDO_9111_Config(U16 id, U16 mode) {
  return onCard(__func__, id, [&](Registration& card) { return card.configureEdo(mode); });
}

I16 CTR_Setup(U16 id, U16 counter, U16 mode, U32 count, U16 bcd) {
  return onCard(__func__, id,
                [&](Registration& card) { return card.setUpCounter(counter, mode, count, bcd); });
}

I16 CTR_Read(U16 id, U16 counter, U32* count) {
  return onCard(__func__, id,
                [&](Registration& card) { return card.readCounter(counter, *count); });
}

I16 CTR_Update(U16 id, U16 counter, U32 count) {
  return onCard(__func__, id,
                [&](Registration& card) { return card.updateCounter(counter, count); });
}

I16 CTR_Clear(U16 id, U16 counter, U16 outputLevel) {
  return onCard(__func__, id,
                [&](Registration& card) { return card.clearCounter(counter, outputLevel); });
}

I16 AI_AsyncDblBufferToFile(U16 /*id*/) { return notFor9111(__func__); }
I16 AI_ContBufferSetup(U16 /*id*/) { return notFor9111(__func__); }
I16 AI_ContBufferReset(U16 /*id*/) { return notFor9111(__func__); }
I16 CTR_Status(U16 /*id*/) { return notFor9111(__func__); }
I16 DIO_SetDualInterrupt(U16 /*id*/) { return notFor9111(__func__); }

}  // namespace pci9111::standin
