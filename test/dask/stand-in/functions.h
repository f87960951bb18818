// The exported functions. As in the oldest DLL known, there is no AI_AsyncDblBufferHandled and no
// AI_SetTimeOut. 64-bit Windows has only one calling convention, so none is named.
#pragma once

#include "dask/stand-in/interface.h"

// The build of the shared library defines it.
#ifndef STAND_IN_EXPORT
#define STAND_IN_EXPORT
#endif

namespace pci9111::standin {
extern "C" {

STAND_IN_EXPORT I16 Register_Card(U16 type, U16 index);
STAND_IN_EXPORT I16 Release_Card(U16 id);
STAND_IN_EXPORT I16 GetCardType(U16 id, U16* type);
STAND_IN_EXPORT I16 GetCardIndexFromID(U16 id, U16* type, U16* index);
STAND_IN_EXPORT I16 GetBaseAddr(U16 id, U32* ports, U32* second);
STAND_IN_EXPORT I16 GetLCRAddr(U16 id, U32* bridgePorts);
STAND_IN_EXPORT I16 GetActualRate(U16 id, F64 wanted, F64* actual);
STAND_IN_EXPORT I16 AI_InitialMemoryAllocated(U16 id, U32* kibibytes);
STAND_IN_EXPORT I16 AI_9111_Config(U16 id, U16 clock, U16 trigger, U16 countAfterTrigger);
STAND_IN_EXPORT I16 AI_ReadChannel(U16 id, U16 input, U16 range, U16* word);
STAND_IN_EXPORT I16 AI_ContReadChannel(U16 id, U16 input, U16 range, U16* buffer, U32 count,
                                       F64 rate, U16 mode);
STAND_IN_EXPORT I16 AI_ContScanChannels(U16 id, U16 lastInput, U16 range, U16* buffer, U32 count,
                                        F64 rate, U16 mode);
STAND_IN_EXPORT I16 AI_ContStatus(U16 id, U16* status);
STAND_IN_EXPORT I16 AI_AsyncDblBufferMode(U16 id, Boolean on);
STAND_IN_EXPORT I16 AI_AsyncDblBufferHalfReady(U16 id, Boolean* ready, Boolean* stopped);
STAND_IN_EXPORT I16 AI_AsyncDblBufferTransfer(U16 id, U16* half);
STAND_IN_EXPORT I16 AI_AsyncDblBufferOverrun(U16 id, U16 operation, U16* flag);
STAND_IN_EXPORT I16 AI_AsyncCheck(U16 id, Boolean* stopped, U32* count);
STAND_IN_EXPORT I16 AI_AsyncClear(U16 id, U32* count);
STAND_IN_EXPORT I16 AO_9111_Config(U16 id, U16 polarity);
STAND_IN_EXPORT I16 AO_WriteChannel(U16 id, U16 channel, I16 code);
STAND_IN_EXPORT I16 DI_ReadPort(U16 id, U16 port, U32* value);
STAND_IN_EXPORT I16 DO_WritePort(U16 id, U16 port, U32 value);
STAND_IN_EXPORT I16 DO_ReadPort(U16 id, U16 port, U32* value);
STAND_IN_EXPORT I16 EDO_9111_Config(U16 id, U16 mode);
STAND_IN_EXPORT I16 CTR_Setup(U16 id, U16 counter, U16 mode, U32 count, U16 bcd);
STAND_IN_EXPORT I16 CTR_Read(U16 id, U16 counter, U32* count);
STAND_IN_EXPORT I16 CTR_Update(U16 id, U16 counter, U32 count);
STAND_IN_EXPORT I16 CTR_Clear(U16 id, U16 counter, U16 outputLevel);

// For other cards than the 9111. Their further arguments are ignored.
STAND_IN_EXPORT I16 AI_AsyncDblBufferToFile(U16 id);
STAND_IN_EXPORT I16 AI_ContBufferSetup(U16 id);
STAND_IN_EXPORT I16 AI_ContBufferReset(U16 id);
STAND_IN_EXPORT I16 CTR_Status(U16 id);
STAND_IN_EXPORT I16 DIO_SetDualInterrupt(U16 id);
}
}  // namespace pci9111::standin
