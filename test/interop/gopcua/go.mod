module pci9111-opcua/interop

go 1.23

require github.com/gopcua/opcua v0.8.0
