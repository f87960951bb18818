{
  "targets": [
    {
      "target_name": "pci9111",
      "sources": ["<!@(sh units.sh build/units acquisition binding binding/linux backends dask history simulator card platform/linux)"],
      "libraries": ["-ldl"],
      "include_dirs": [
        ".",
        # Relative, because make cannot take a path with a space in it.
        "<!(node -p \"require('node-addon-api').include_dir\")",
      ],
      "defines": [
        "NAPI_VERSION=8",
        "NAPI_CPP_EXCEPTIONS",
        "NODE_ADDON_API_DISABLE_DEPRECATED",
        # Or a thread that is ended during a call back into JavaScript would abort the process.
        "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS",
      ],
      "cflags!": ["-fno-exceptions", "-O3"],
      "cflags_cc!": ["-fno-exceptions", "-fno-rtti", "-std=gnu++17"],
      "cflags_cc": ["-std=gnu++20", "-O2", "-ffp-contract=off", "-fvisibility=hidden", "-Wno-missing-field-initializers"],
    }
  ]
}
