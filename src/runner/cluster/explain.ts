// Puts an error from Redis, or from the way to it, into words: the cause, and what to do about it.
import { messageOf } from "../../common/errors.ts";
import type { Address } from "./address.ts";
import { PREFIX } from "./protocol.ts";

type Advice = [symptom: RegExp, remedy: string];

const NOT_REDIS = "What is on that port may not be Redis.";
const FULL = "It may be at its maxclients.";
/** A server that closes at once often loses its last words to the reset. */
const HUNG_UP = /ECONNRESET|EPIPE|Connection is closed/;

const ADVICE: Advice[] = [
  [/NOAUTH/, "Put the password in the URL, or in DEVIATIONS_REDIS_PASSWORD."],
  [/WRONGPASS/, "Check the user and password."],
  [
    /NOPERM|user executing the script|ACL failure/,
    `The ACL rules \`~${PREFIX}:* +@all -@dangerous\` are enough.`,
  ],
  [/DB index/, "Check the database number at the end of the URL."],
  [/max number of clients/, "Raise its maxclients, or close some of its clients."],
  [/\bOOM\b/, "Raise its maxmemory, or free some of its memory."],
  [/READONLY|MASTERDOWN|UNBLOCKED/, "It is a replica. Give the address of its primary."],
  [/LOADING/, "Try again when it has loaded."],
  [/MOVED|CLUSTERDOWN|CROSSSLOT/, "Redis Cluster is not supported."],
];

const ON_OPENING: Record<"tls" | "plain", Advice[]> = {
  tls: [
    [/ALTNAME_INVALID/, "Use a host name that is in the server's certificate."],
    [
      /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/,
      "To trust the certificate, set NODE_EXTRA_CA_CERTS to the PEM file of the authority that signed it.",
    ],
    [
      /CERTIFICATE_REQUIRED/,
      "Client certificates are not supported. The server needs `tls-auth-clients no`.",
    ],
    [/WRONG_VERSION|PACKET_LENGTH|ETIMEDOUT/, "If that port does not speak TLS, use redis://."],
    [
      HUNG_UP,
      `${FULL} If that port does not speak TLS, use redis://. If it does, it needs \`tls-auth-clients no\`.`,
    ],
  ],
  plain: [
    [/Protocol error|Unknown RESP type/, `${NOT_REDIS} If it speaks TLS, use rediss://.`],
    [HUNG_UP, `${FULL} ${NOT_REDIS} If it speaks TLS, use rediss://.`],
  ],
};

/** Redis answered, and the answer was no. Asking again at once would not help. */
export function isRefusal(error: unknown): boolean {
  return error instanceof Error && error.name === "ReplyError";
}

/** `opening` is for a connection that has never worked, where the address itself is in doubt. */
export function explain(thrown: unknown, { options: { password, tls } }: Address, opening: boolean): string {
  const error = thrown instanceof AggregateError ? thrown.errors[0] : thrown;
  // OpenSSL's message is a line of its source, and its `reason` is the part for people.
  const { code = "", reason, library }: { code?: unknown; reason?: string; library?: string } = Object(error);
  const text = library && reason ? reason : messageOf(error);
  const advice = [...ADVICE, ...(opening ? ON_OPENING[tls ? "tls" : "plain"] : [])];
  const remedy = advice.find(([symptom]) => symptom.test(`${code} ${text}`))?.[1];
  // A server may repeat the password, and cuts it short when it lists a command's arguments.
  const brief = text.replace(/, with args beginning.*| script: [0-9a-f]{40}.*/s, "");
  const cause = (password ? brief.replaceAll(password, "***") : brief).replace(/[\s.:]*$/, ".");
  return remedy ? `${cause} ${remedy}` : cause;
}
