// The SQL that completes wixl's MSI. It adds what wixl lacks, and all that names the release, so
// that a new version number costs no new compression.

/** Never change this code: an MSI uses it to find the release that it replaces. */
export const UPGRADE_CODE = "C41F7E52-8A93-4D6B-B0E7-5D2A91116F38";

// The bits of a custom action's type.
const FROM_DLL = 0x001;
const SETS_PROPERTY = 0x033;
const MAY_FAIL = 0x040;
const ON_ROLLBACK = 0x100;
const DEFERRED_AS_SYSTEM = 0xc00;

// The bits of a row of the table Upgrade.
const ONLY_DETECT = 0x002;
const WITH_MINIMUM = 0x100;
const WITH_MAXIMUM = 0x200;

/** Those that product.wxs looks up, or that an administrator sets. */
const GIVEN_PROPERTIES = ["WINDOWS_BUILD", "INSTALLED_DATE", "ADOPT_SETTINGS"];

const REMOVING = 'REMOVE~="ALL"';
const SETTING_UP = `NOT ${REMOVING} AND (NOT Installed OR REINSTALL)`;
const RELEASING = `Installed AND (${REMOVING} OR REINSTALL)`;
const UPGRADING = "(OLDER_VERSION OR SAME_VERSION)";

/**
 * Each calls a function of native/service/msi. An action that undoes another comes before it.
 * The files are removed at 3500 and installed at 4000.
 * @type {[name: string, call: string, sequence: number, condition: string][]}
 */
const ACTIONS = [
  ["UndoRelease", "SetUp", 1510, RELEASING],
  ["Release", "Release", 1520, RELEASING],
  ["TearDown", "TearDown", 1530, `${REMOVING} AND NOT UPGRADINGPRODUCTCODE`],
  ["Adopt", "Adopt", 6500, `${SETTING_UP} AND ADOPT_SETTINGS="1"`],
  ["UndoFirstSetUp", "TearDown", 6510, `${SETTING_UP} AND NOT Installed AND NOT ${UPGRADING}`],
  ["UndoSetUp", "Release", 6520, SETTING_UP],
  ["SetUp", "SetUp", 6530, SETTING_UP],
];

/**
 * @typedef {object} Release
 * @property {string} version
 * @property {string} sourceDate In ISO 8601. It orders the builds of one version.
 * @property {string} productCode
 */

/**
 * @param {Release} release
 * @returns {string[]}
 */
export function completingQueries({ version, sourceDate, productCode }) {
  return [
    setProperty("ProductVersion", version),
    setProperty("ProductCode", productCode),
    insert("Property", { Property: "SourceDate", Value: sourceDate }),
    ...upgradeQueries(version),
    ...ACTIONS.flatMap((action) => actionQueries(...action)),
    ...pathQueries(),
  ];
}

/** @param {string} version */
function upgradeQueries(version) {
  const bounds = { VersionMin: version, VersionMax: version };
  const rows = [
    { ActionProperty: "OLDER_VERSION", VersionMax: version, Attributes: 0 },
    { ActionProperty: "SAME_VERSION", ...bounds, Attributes: WITH_MINIMUM | WITH_MAXIMUM },
    { ActionProperty: "NEWER_VERSION", VersionMin: version, Attributes: ONLY_DETECT },
  ];
  const secure = [...rows.map((row) => row.ActionProperty), ...GIVEN_PROPERTIES];
  return [
    ...rows.map((row) => insert("Upgrade", { UpgradeCode: `{${UPGRADE_CODE}}`, ...row })),
    // Only such properties reach the part of the install that runs as LocalSystem.
    "DELETE FROM `Property` WHERE `Property` = 'SecureCustomProperties'",
    insert("Property", { Property: "SecureCustomProperties", Value: secure.join(";") }),
    insert("InstallUISequence", { Action: "FindRelatedProducts", Sequence: 25 }),
    schedule("FindRelatedProducts", 25),
    // Just after InstallInitialize, so that a failed upgrade brings the old release back.
    schedule("RemoveExistingProducts", 1501),
  ];
}

/**
 * @param {string} name
 * @param {string} call
 * @param {number} sequence
 * @param {string} condition
 */
function actionQueries(name, call, sequence, condition) {
  const type =
    FROM_DLL | DEFERRED_AS_SYSTEM | (name.startsWith("Undo") ? ON_ROLLBACK | MAY_FAIL : 0);
  // A deferred action can read only the property that has the action's own name.
  const tell = {
    Action: `Tell${name}`,
    Type: SETS_PROPERTY,
    Source: name,
    Target: "[INSTALLFOLDER]",
  };
  return [
    insert("CustomAction", tell),
    insert("CustomAction", { Action: name, Type: type, Source: "Actions", Target: call }),
    schedule(tell.Action, sequence - 1, condition),
    schedule(name, sequence, condition),
  ];
}

/** Appends the program's folder to the PC's PATH, and takes it out again at removal. */
function pathQueries() {
  const columns =
    "`Environment` CHAR(72) NOT NULL, `Name` CHAR(255) NOT NULL LOCALIZABLE, " +
    "`Value` CHAR(255) LOCALIZABLE, `Component_` CHAR(72) NOT NULL";
  const row = { Environment: "Path", Name: "=-*PATH", Value: "[~];[INSTALLFOLDER]" };
  return [
    `CREATE TABLE \`Environment\` (${columns} PRIMARY KEY \`Environment\`)`,
    insert("Environment", { ...row, Component_: "Entries" }),
    schedule("RemoveEnvironmentStrings", 3300),
    schedule("WriteEnvironmentStrings", 5200),
  ];
}

/**
 * @param {string} action
 * @param {number} sequence
 * @param {string} [condition]
 */
function schedule(action, sequence, condition) {
  const row = { Action: action, Sequence: sequence };
  return insert("InstallExecuteSequence", condition ? { ...row, Condition: condition } : row);
}

/**
 * @param {string} name
 * @param {string} value
 */
function setProperty(name, value) {
  return `UPDATE \`Property\` SET \`Value\` = '${value}' WHERE \`Property\` = '${name}'`;
}

/**
 * @param {string} table
 * @param {object} row Its texts hold no single quote, which this SQL cannot escape.
 */
function insert(table, row) {
  const columns = Object.keys(row).map((name) => `\`${name}\``);
  const values = Object.values(row).map((value) =>
    typeof value === "string" ? `'${value}'` : String(value),
  );
  return `INSERT INTO \`${table}\` (${columns.join(", ")}) VALUES (${values.join(", ")})`;
}
