// Prints the compiled contract. To release it:
//   node contracts/compile.js > src/main/resources/org/attestream/chain/Anchor.json
const fs = require("node:fs");
const path = require("node:path");
const solc = require("solc");

const input = {
  language: "Solidity",
  sources: { "Anchor.sol": { content: fs.readFileSync(path.join(__dirname, "Anchor.sol"), "utf8") } },
  settings: {
    // Paris is the last version without PUSH0, which some chains lack.
    evmVersion: "paris",
    viaIR: true,
    optimizer: { enabled: true, runs: 1000000 },
    // Without metadata, comments and file names do not change the code.
    metadata: { appendCBOR: false, bytecodeHash: "none" },
    outputSelection: { "*": { Anchor: ["abi", "evm.bytecode.object", "evm.deployedBytecode.object"] } },
  },
};
const output = JSON.parse(solc.compile(JSON.stringify(input)));
if (output.errors) {
  output.errors.forEach((error) => console.error(error.formattedMessage));
  process.exit(1);
}
const { abi, evm } = output.contracts["Anchor.sol"].Anchor;
const contract = {
  version: 1,
  creationCode: "0x" + evm.bytecode.object,
  runtimeCode: "0x" + evm.deployedBytecode.object,
  abi,
};
console.log(JSON.stringify(contract, null, 2));
