// The MSI's custom actions. They are a DLL because Windows Installer shows no reason when a program
// fails, and because a removal then needs none of the installed files.
#include <stdexcept>

#include "service/setup.h"
// These need the Windows headers first.
#include <msi.h>
#include <msiquery.h>

namespace {

using namespace pci9111::service;

// The only property that a deferred action can read. The MSI sets it to the program's folder.
Path programFolder(MSIHANDLE session) {
  wchar_t folder[MAX_PATH];
  DWORD length = MAX_PATH;
  const UINT error = MsiGetPropertyW(session, L"CustomActionData", folder, &length);
  if (error != ERROR_SUCCESS) fail("read the program's folder", error);
  return Path(folder).parent_path();  // It ends in a backslash.
}

// Windows Installer shows it in a dialog, unless the install is silent, and logs it.
void showError(MSIHANDLE session, const std::string& text) {
  const MSIHANDLE record = MsiCreateRecord(1);
  MsiRecordSetStringW(record, 0, L"[1]");
  MsiRecordSetStringW(record, 1, pci9111::platform::toUtf16(text).c_str());
  MsiProcessMessage(session, INSTALLMESSAGE_ERROR, record);
  MsiCloseHandle(record);
}

UINT perform(MSIHANDLE session, auto step) {
  try {
    step(programFolder(session));
    return ERROR_SUCCESS;
  } catch (const std::exception& error) {
    showError(session, error.what());
    return ERROR_INSTALL_FAILURE;
  }
}

}  // namespace

extern "C" {
__declspec(dllexport) UINT Adopt(MSIHANDLE session) {
  return perform(session, [](const Path&) { adoptSettings(); });
}
__declspec(dllexport) UINT SetUp(MSIHANDLE session) { return perform(session, setUp); }
__declspec(dllexport) UINT Release(MSIHANDLE session) { return perform(session, release); }
__declspec(dllexport) UINT TearDown(MSIHANDLE session) { return perform(session, tearDown); }
}
