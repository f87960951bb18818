import { packageFile } from "../common/package.js";

export const CARDS_URI = "urn:pci9111-opcua:cards";
export const MODEL_URI = "urn:pci9111-opcua:model";
export const DI_URI = "http://opcfoundation.org/UA/DI/";

export const DESIGN_FOLDER = packageFile("nodesets/model");
export const NODESET_FILE = packageFile("nodesets/Pci9111.NodeSet2.xml");
export const REFERENCE_PAGE = packageFile("docs/address-space.md");
