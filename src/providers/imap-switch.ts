/** Where a provider lets IMAP be switched on. */
export interface ImapSwitch {
  advice: string;
  /** Whether it may answer as it does to a wrong password or token while IMAP is off. */
  looksLikeRefusal: boolean;
}

interface KnownSwitch extends ImapSwitch {
  /** The ids of its presets. */
  providers: string[];
  /** Its servers that no preset names. */
  hosts?: RegExp;
  /** Answers that only this provider gives, which identify it behind a tunnel or another host name. */
  words?: RegExp;
}

const SWITCHES: KnownSwitch[] = [
  {
    providers: ["outlook"],
    words: /authenticated but not connected/i,
    advice:
      'At Outlook.com, turn on "Let devices and apps use IMAP" under Settings > Mail > Forwarding and IMAP. ' +
      "For a work or school account, ask the administrator to tick IMAP in the Microsoft 365 admin center, " +
      "under Users > Active users > your name > Mail > Manage email apps.",
    looksLikeRefusal: true,
  },
  {
    providers: ["gmail"],
    words: /not enabled for IMAP use|IMAP access is disabled for your domain/i,
    advice:
      'In Gmail, choose "Enable IMAP" under Settings > See all settings > Forwarding and POP/IMAP. ' +
      'For a work or school account, ask the administrator to turn on "POP and IMAP access" in the Google ' +
      "Admin console, under Apps > Google Workspace > Gmail > End User Access.",
    looksLikeRefusal: false,
  },
  {
    providers: ["gmx", "gmx.com", "web.de"],
    advice:
      'In the web mail\'s settings, under POP3/IMAP, turn on "POP3- und IMAP-Zugriff erlauben" ' +
      '("Enable access to this account via POP3 and IMAP").',
    looksLikeRefusal: true,
  },
  {
    providers: [],
    hosts: /^imap(pro)?\.zoho(cloud)?\.[a-z.]+$/i,
    words: /yet to enable IMAP/i,
    advice:
      'In Zoho Mail, tick "IMAP Access" under Settings > Mail Accounts. ' +
      "If it is not there, ask your administrator, or check that your plan includes IMAP.",
    looksLikeRefusal: false,
  },
];

const ANY_OTHER: ImapSwitch = {
  advice: "Turn on IMAP access in your web mail's settings, or ask whoever runs the server to do so.",
  looksLikeRefusal: false,
};

/** `provider` is the id of the account's preset, and `said` what the server answered. */
export function imapSwitchOf(provider: string | undefined, host: string, said = ""): ImapSwitch {
  return (
    SWITCHES.find(({ providers, hosts }) => providers.includes(provider ?? "") || hosts?.test(host)) ??
    SWITCHES.find(({ words }) => words?.test(said)) ??
    ANY_OTHER
  );
}
