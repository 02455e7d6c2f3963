import { isIP } from "node:net";
import { InputError } from "../../common/errors.ts";

export interface Address {
  /** For messages: the host and port alone. */
  label: string;
  options: {
    host: string;
    port: number;
    db: number;
    username?: string;
    password?: string;
    tls?: { servername?: string };
  };
}

const PORT = 6379;

/** No error repeats the text: in a malformed URL, any part may be the password. */
export function readAddress(text: string, fallbackPassword = process.env.DEVIATIONS_REDIS_PASSWORD): Address {
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(text);
    const wellFormed = /^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname + search + hash);
    if (wellFormed) {
      const host = hostname.replace(/^\[|\]$/g, "");
      // Node sends no server name unless it is given one. RFC 6066 allows neither an address nor a final dot.
      const tls = isIP(host) ? {} : { servername: host.replace(/\.$/, "") };
      const options = {
        host,
        port: Number(port || PORT),
        db: Number(pathname.slice(1)),
        username: decodeURIComponent(username) || undefined,
        password: decodeURIComponent(password) || fallbackPassword || undefined,
        tls: protocol === "rediss:" ? tls : undefined,
      };
      return { label: `${hostname}:${options.port}`, options };
    }
  } catch {
    // The message below says what is wanted.
  }
  throw new InputError(
    "--redis needs a URL of the form redis://[user:password@]host[:port][/database], or rediss:// for TLS. " +
      "Percent-encode any / ? # or % in the password.",
  );
}

/** For messages that repeat what was typed, where a URL may have been put in the wrong place. */
export function withoutUrls(text: string): string {
  return text.replace(/(rediss?:)\/.*/gi, "$1//…");
}
