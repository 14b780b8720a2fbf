// Looks on the chain for a checkpoint, as docs/reference/contract.md describes.
import { keccak256 } from "ethers";
import { failed, passed, unknown } from "./checks.mjs";
import { Unavailable } from "./rpc.mjs";

const CODE_HASH = "0xf8d3cf1bdda30d03cbb3fd7aaba72b02313004a767f8fa859779ce6c22ea7be4";
export const ANCHORED_TOPIC = "0xa6a1e5d9c6386797ea92527642b4573f6b32e51a5e5407b15f976bc5657adad1";

const nonsense = (what) => new Unavailable(`the RPC endpoint's answer makes no sense: ${what}`);
const behind = (what) => new Unavailable(`the RPC endpoint ${what}; it may be behind the chain, so try later or use another`);

/** Hex of `bytes` bytes, or of any whole number of them, in lower case. */
function data(value, what, bytes) {
  const isHex = typeof value === "string" && /^0x[0-9a-fA-F]*$/.test(value) && value.length % 2 === 0;
  if (!isHex || (bytes !== undefined && value.length !== 2 + 2 * bytes)) throw nonsense(`a bad ${what}`);
  return value.toLowerCase();
}

function quantity(value, what) {
  if (typeof value !== "string" || !/^0x[0-9a-fA-F]+$/.test(value) || !Number.isSafeInteger(Number(value))) throw nonsense(`a bad ${what}`);
  return Number(value);
}

/** Anyone can emit a look-alike event, so the contract and the account must both be the target's. */
function anchorsIn(logs, link, block) {
  if (!Array.isArray(logs)) throw nonsense("no list of logs");
  const wanted = [ANCHORED_TOPIC, `0x${link.account.slice(2).padStart(64, "0")}`].join();
  const own = logs.filter((log) => {
    if (!Array.isArray(log?.topics)) throw nonsense("a log without topics");
    return data(log.address, "address", 20) === link.contract && log.topics.map((topic) => data(topic, "topic", 32)).join() === wanted;
  });
  return own.map((log) => {
    if (log.removed) throw behind("gave a log that a reorganisation removed");
    if (quantity(log.blockNumber, "block number") !== block || data(log.transactionHash, "transaction hash", 32) !== link.transaction) {
      throw nonsense("a log of another transaction");
    }
    const [size, root] = data(log.data, "event", 128).slice(2).match(/.{64}/g);
    return { size: quantity(`0x${size}`, "tree size"), root: `0x${root}` };
  });
}

async function transactionCheck(call, link, checkpoint) {
  const notMined = behind(`knows no mined transaction ${link.transaction}`);
  const receipt = await call("eth_getTransactionReceipt", link.transaction);
  if (receipt === null || receipt.blockNumber === null) throw notMined;
  const number = quantity(receipt.blockNumber, "block number");
  const status = quantity(receipt.status, "status");
  const anchors = anchorsIn(receipt.logs, link, number);
  if (data(receipt.transactionHash, "transaction hash", 32) !== link.transaction || status > 1 || (status === 0 && anchors.length > 0)) {
    throw nonsense(`a receipt that does not fit transaction ${link.transaction}`);
  }
  const block = await call("eth_getBlockByNumber", `0x${number.toString(16)}`, false);
  if (block === null) throw behind(`knows no block ${number}`);
  if (quantity(block.number, "block number") !== number) throw nonsense("another block than was asked for");
  if (data(block.hash, "block hash", 32) !== data(receipt.blockHash, "block hash", 32)) throw notMined;

  const head = ({ size, root }) => `size ${size} with root ${root}`;
  if (anchors.map(head).includes(head(checkpoint))) return passed("anchor", `block ${number} holds the checkpoint's size and root`);
  const found = anchors.length > 0 ? head(anchors[0]) : "no anchor";
  return failed("anchor", `transaction ${link.transaction} does not anchor the checkpoint: expected ${head(checkpoint)}, found ${found}`);
}

/** `link` must name a trusted target. */
export async function chainChecks(call, link, checkpoint) {
  const checks = [];
  try {
    const chainId = quantity(await call("eth_chainId"), "chain id");
    if (chainId !== link.chainId) {
      throw new Unavailable(`the RPC endpoint serves chain ${chainId}, but the anchor is on chain ${link.chainId}; use an endpoint for that`);
    }
    const code = data(await call("eth_getCode", link.contract, "latest"), "contract code");
    if (code === "0x") throw behind(`knows no contract at ${link.contract}`);
    if (keccak256(code) !== CODE_HASH) {
      return [failed("contract", `${link.contract} is not the released contract: expected code hash ${CODE_HASH}, found ${keccak256(code)}`)];
    }
    checks.push(passed("chain", `the endpoint serves chain ${chainId}`), passed("contract", `${link.contract} runs the released contract`));
    checks.push(await transactionCheck(call, link, checkpoint));
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    checks.push(unknown("anchor", error.message));
  }
  return checks;
}
