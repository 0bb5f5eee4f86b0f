/** The `http` schemes that are neither Basic nor Bearer, and `mutualTLS`. */
import type { Attribute } from "../../model/attribute.ts";
import type { Api } from "../../model/http.ts";
import type { Context, Holder } from "../context.ts";
import { uniqueName } from "../schema/names.ts";
import { type CompiledScheme, credential } from "./security_schemes.ts";

/** A token of RFC 9110, which is all that the name of a scheme may be. */
const SCHEME_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** Schemes whose header is worked out for each request, from a challenge or with a key, so no fixed value serves. */
const COMPUTED =
  /^(aws4-.*|concealed|dpop|gnap|hawk|hoba|kerberos|mutual|negotiate|ntlm|privatetoken|scram-.*|signature|vapid)$/i;

/** The scheme whose credential `token` follows `name` in the header. One that cannot be sent gives a warning. */
export function namedScheme(context: Context, { at }: Holder, name: string, token: Attribute): CompiledScheme {
  const [file, pointer] = at;
  const warn = (message: string, fix: string): void => context.warn([file, `${pointer}/scheme`], message, fix);
  if (!SCHEME_NAME.test(name)) {
    warn(
      `${JSON.stringify(name)} cannot be the name of an HTTP scheme, so ${token.name} is sent as a bearer token.`,
      "Give the one word that starts the Authorization header, such as `bearer` or `Token`.",
    );
    return { scheme: { kind: "bearer", token: token.name }, attributes: [token] };
  }
  if (COMPUTED.test(name)) {
    warn(
      `The provider cannot work out credentials for the HTTP scheme ${name}, so it sends ${token.name} as it is ` +
        "after that name.",
      "Change it to `scheme: custom`, and sign the requests in custom code.",
    );
  }
  return { scheme: { kind: "bearer", token: token.name, prefix: name }, attributes: [token] };
}

/** The first release gave every scheme an attribute for a bearer token, and a released attribute stays. */
function superseded(token: Attribute, successors: string[]): Attribute {
  const deprecated = `It is sent as a bearer token, which is not its scheme. Set ${successors.join(" and ")} instead.`;
  return { ...token, deprecated };
}

/** Digest authentication. Its user name and password give way to the names that are `taken`, and are added to them. */
export function digestScheme(token: Attribute, taken: Set<string>): CompiledScheme {
  const input = (usual: string, description: string): Attribute => {
    const name = uniqueName(taken.has(usual) ? `${token.name}_${usual}` : usual, taken);
    return { ...credential(name, description), added: true };
  };
  const user = input("username", "The user name for Digest authentication.");
  const password = input("password", "The password for Digest authentication.");
  return {
    scheme: { kind: "digest", username: user.name, password: password.name, token: token.name },
    attributes: [superseded(token, [user.name, password.name]), user, password],
  };
}

/** A `mutualTLS` scheme, which the client's own settings meet. `renamed` has those that go by another name. */
export function certificateScheme(token: Attribute, renamed: Api["renamed"]): CompiledScheme {
  const certificate = renamed?.client_certificate ?? "client_certificate";
  const key = renamed?.client_key ?? "client_key";
  return {
    scheme: { kind: "mutualTLS", certificate, key, token: token.name },
    attributes: [superseded(token, [certificate, key])],
  };
}
