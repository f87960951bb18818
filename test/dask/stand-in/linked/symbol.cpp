#include <map>
#include <string_view>

#include "dask/stand-in/functions.h"
#include "dask/stand-in/stand_in.h"

#define EXPORTED(function) \
  { #function, reinterpret_cast < void*>(&(function)) }

namespace pci9111::standin {

void* symbol(const char* name) {
  static const std::map<std::string_view, void*> kExports{
      EXPORTED(Register_Card),
      EXPORTED(Release_Card),
      EXPORTED(GetCardType),
      EXPORTED(GetCardIndexFromID),
      EXPORTED(GetBaseAddr),
      EXPORTED(GetLCRAddr),
      EXPORTED(GetActualRate),
      EXPORTED(AI_InitialMemoryAllocated),
      EXPORTED(AI_9111_Config),
      EXPORTED(AI_ReadChannel),
      EXPORTED(AI_ContReadChannel),
      EXPORTED(AI_ContScanChannels),
      EXPORTED(AI_ContStatus),
      EXPORTED(AI_AsyncDblBufferMode),
      EXPORTED(AI_AsyncDblBufferHalfReady),
      EXPORTED(AI_AsyncDblBufferTransfer),
      EXPORTED(AI_AsyncDblBufferOverrun),
      EXPORTED(AI_AsyncCheck),
      EXPORTED(AI_AsyncClear),
      EXPORTED(AO_9111_Config),
      EXPORTED(AO_WriteChannel),
      EXPORTED(DI_ReadPort),
      EXPORTED(DO_WritePort),
      EXPORTED(DO_ReadPort),
      EXPORTED(EDO_9111_Config),
      EXPORTED(CTR_Setup),
      EXPORTED(CTR_Read),
      EXPORTED(CTR_Update),
      EXPORTED(CTR_Clear),
      EXPORTED(AI_AsyncDblBufferToFile),
      EXPORTED(AI_ContBufferSetup),
      EXPORTED(AI_ContBufferReset),
      EXPORTED(CTR_Status),
      EXPORTED(DIO_SetDualInterrupt),
  };
  const auto found = kExports.find(name);
  return found == kExports.end() ? nullptr : found->second;
}

}  // namespace pci9111::standin
