export interface Server {
  host: string;
  port: number;
  tls: "implicit" | "starttls" | "none";
}

/** An OAuth 2 issuer. At its `authorizationUrl` the browser is sent back to us; with its `deviceUrl` the user types a code. */
export interface Issuer {
  tokenUrl: string;
  deviceUrl?: string;
  authorizationUrl?: string;
  scope?: string;
  /** Microsoft's redirect differs from the usual one, and its clients have a tenant instead of a secret. */
  isMicrosoft?: boolean;
}

export interface Preset extends Server {
  id: string;
  title: string;
  /** The domains of its addresses. */
  domains: RegExp;
  /** The mail exchangers of other domains that it hosts. */
  exchangers?: RegExp;
  /** Names of its IMAP server besides `host`. */
  aliases?: string[];
  /** Whether the user name is the address without its domain. */
  bareUser?: boolean;
  /** Which password to use. A provider without this takes none. */
  passwordAdvice?: string;
  issuer?: Issuer;
  /** Accepts keywords without keeping them, so reading one back within the connection proves nothing. */
  dropsKeywords?: boolean;
}

const TLS = { port: 993, tls: "implicit" } as const;

/** A brand's domain in any country: `.com`, `.de`, `.co.uk`, `.com.br`. */
const everywhere = (brands: string, others = ""): RegExp =>
  new RegExp(`^((${brands})\\.(com|(com?\\.)?[a-z]{2})${others && `|${others}`})$`);

const appPassword = (provider: string, where: string): string =>
  `${provider} needs an app password, not the one you sign in with on the web. Make one ${where}.`;

const imapIsOff = (provider: string): string =>
  `${provider} refuses even the right password while IMAP is switched off, as it is at first.`;

const MICROSOFT = "https://login.microsoftonline.com/common/oauth2/v2.0";

/** The first match wins. */
const PRESETS: Preset[] = [
  {
    id: "gmail",
    title: "Gmail",
    host: "imap.gmail.com",
    aliases: ["imap.googlemail.com"],
    ...TLS,
    domains: /^(gmail|googlemail)\.com$/,
    exchangers: /\.(google|googlemail)\.com$/,
    passwordAdvice: appPassword(
      "Gmail",
      "at https://myaccount.google.com/apppasswords, with 2-Step Verification on",
    ),
    issuer: {
      authorizationUrl: "https://accounts.google.com/o/oauth2/v2/auth",
      tokenUrl: "https://oauth2.googleapis.com/token",
      scope: "https://mail.google.com/",
    },
  },
  {
    id: "outlook",
    title: "Outlook.com or Microsoft 365",
    host: "outlook.office365.com",
    aliases: ["imap-mail.outlook.com", "outlook.office.com"],
    ...TLS,
    domains: everywhere("outlook|hotmail|live", "(msn|windowslive|[^.]+\\.onmicrosoft)\\.com"),
    exchangers: /\.(protection\.outlook\.com|mx\.microsoft)$/,
    issuer: {
      isMicrosoft: true,
      authorizationUrl: `${MICROSOFT}/authorize`,
      deviceUrl: `${MICROSOFT}/devicecode`,
      tokenUrl: `${MICROSOFT}/token`,
      scope: "https://outlook.office.com/IMAP.AccessAsUser.All offline_access",
    },
    dropsKeywords: true,
  },
  {
    id: "icloud",
    title: "iCloud",
    host: "imap.mail.me.com",
    ...TLS,
    domains: /^(icloud|me|mac)\.com$/,
    exchangers: /\.mail\.icloud\.com$/,
    bareUser: true,
    passwordAdvice: appPassword("iCloud", "at https://account.apple.com, under Sign-In and Security"),
    dropsKeywords: true,
  },
  {
    id: "aol",
    title: "AOL",
    host: "imap.aol.com",
    ...TLS,
    domains: everywhere("aol", "aim\\.com|netscape\\.net|compuserve\\.com"),
    exchangers: /\.gm0\.yahoodns\.net$/,
    passwordAdvice: appPassword("AOL", "on your account's security page"),
  },
  {
    id: "yahoo",
    title: "Yahoo",
    host: "imap.mail.yahoo.com",
    ...TLS,
    // Yahoo Japan is another company, with servers of its own.
    domains: everywhere("(?!yahoo\\.co\\.jp)yahoo", "(ymail|rocketmail)\\.com"),
    exchangers: /\.am0\.yahoodns\.net$/,
    passwordAdvice: appPassword("Yahoo", "on your account's security page"),
  },
  {
    id: "fastmail",
    title: "Fastmail",
    host: "imap.fastmail.com",
    ...TLS,
    domains: /^fastmail\.(com|fm)$/,
    exchangers: /\.messagingengine\.com$/,
    passwordAdvice: appPassword("Fastmail", "under Settings, Privacy & Security"),
  },
  {
    id: "gmx",
    title: "GMX",
    host: "imap.gmx.net",
    ...TLS,
    domains: /^gmx\.(net|de|at|ch|eu|biz|org|info)$/,
    passwordAdvice: imapIsOff("GMX"),
  },
  {
    id: "gmx.com",
    title: "GMX",
    host: "imap.gmx.com",
    ...TLS,
    domains: everywhere("gmx"),
    passwordAdvice: imapIsOff("GMX"),
  },
  {
    id: "web.de",
    title: "Web.de",
    host: "imap.web.de",
    ...TLS,
    domains: /^web\.de$/,
    bareUser: true,
    passwordAdvice: imapIsOff("Web.de"),
  },
  {
    id: "proton",
    title: "Proton Mail Bridge",
    host: "127.0.0.1",
    port: 1143,
    tls: "starttls",
    domains: /^(proton\.me|pm\.me|protonmail\.(com|ch))$/,
    exchangers: /\.protonmail\.ch$/,
    passwordAdvice:
      "Proton Mail Bridge must be running. Use the password that it shows, not your Proton password.",
  },
];

export function presetOf({
  provider,
  host,
  port,
}: {
  provider?: string;
  host: string;
  port?: number;
}): Preset | undefined {
  const name = host.toLowerCase();
  // Any server can be on this machine, so there the port must match too.
  const serves = (preset: Preset): boolean =>
    [preset.host, ...(preset.aliases ?? [])].includes(name) && (name !== "127.0.0.1" || preset.port === port);
  return PRESETS.find(({ id }) => id === provider) ?? PRESETS.find(serves);
}

export function presetForDomain(domain: string): Preset | undefined {
  return PRESETS.find(({ domains }) => domains.test(domain.toLowerCase()));
}

export function presetForExchanger(host: string): Preset | undefined {
  return PRESETS.find(({ exchangers }) => exchangers?.test(host.toLowerCase().replace(/\.$/, "")));
}
