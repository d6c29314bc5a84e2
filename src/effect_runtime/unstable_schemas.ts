/** The schemas and data types that Effect marks as unstable or experimental. @module */
import * as Cookies from "effect/http/Cookies";
import * as Schema from "effect/Schema";

/** The kinds of text that Effect's network addresses are parsed from. */
export type AddressText =
  | `${"ipv" | "interface" | "network" | "inet"}${4 | 6}`
  | "mac"
  | "unixPath"
  | "hostPort";

type Address = readonly [declared: Schema.Top, parser: Schema.Top, ...texts: Array<AddressText>];

/** Each address type, a schema that parses it, and the texts to give that. It skips any that is gone. */
export function addressSchemas(): Array<Address> {
  const all: Array<Address> = [
    [Schema.MacAddress, Schema.MacAddressFromString, "mac"],
    [Schema.Ipv4Address, Schema.IpAddressFromString, "ipv4"],
    [Schema.Ipv6Address, Schema.IpAddressFromString, "ipv6"],
    [Schema.IpAddress, Schema.IpAddressFromString, "ipv4", "ipv6"],
    [Schema.Ipv4Interface, Schema.IpInterfaceFromString, "interface4"],
    [Schema.Ipv6Interface, Schema.IpInterfaceFromString, "interface6"],
    [Schema.IpInterface, Schema.IpInterfaceFromString, "interface4", "interface6"],
    [Schema.Ipv4Network, Schema.IpNetworkFromString, "network4"],
    [Schema.Ipv6Network, Schema.IpNetworkFromString, "network6"],
    [Schema.IpNetwork, Schema.IpNetworkFromString, "network4", "network6"],
    [Schema.InetAddressV4, Schema.InetAddressFromString, "inet4"],
    [Schema.InetAddressV6, Schema.InetAddressFromString, "inet6"],
    [Schema.InetAddress, Schema.InetAddressFromString, "inet4", "inet6"],
    [Schema.SocketAddress, Schema.InetAddressFromString, "inet4", "inet6"],
    [Schema.UnixPathAddress, Schema.UnixPathAddressFromString, "unixPath"],
    [Schema.HostPort, Schema.HostPortFromString, "hostPort", "inet4", "inet6"],
  ];
  return all.filter(([declared, parser]) => declared !== undefined && parser !== undefined);
}

/** A value of `Schema.Cookie`. */
export const makeCookie = (name: string, value: string): Cookies.Cookie =>
  Cookies.makeCookieUnsafe(name, value);

/** A value of `Schema.Cookies`. */
export const makeCookies = (cookies: Iterable<Cookies.Cookie>): unknown =>
  Cookies.fromIterable(cookies);
