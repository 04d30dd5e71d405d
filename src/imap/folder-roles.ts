import type { AccountSettings } from "../config/settings.js";

export interface FolderEntry {
  path: string;
  /** Separates the levels of `path`; empty on a server without levels. */
  delimiter: string;
  /** Such as `\Junk` or `\Noselect`. */
  flags: string[];
}

export interface Folders {
  junk?: string;
  /** Further folders that are junk folders by flag or name, such as one that a mail client has created. */
  otherJunk: string[];
  /** The one of them that would be taken for Junk, if `junk` were not in use already. */
  rivalJunk?: string;
  /** The Junk folder that was in use has been deleted or renamed. */
  junkInUseIsGone: boolean;
  sent?: string;
  trash?: string;
  /** The folders to sweep, the Inbox first. */
  watch: string[];
  /** Further folders to learn from. */
  ham: string[];
  spam: string[];
  /** Named in the settings, but not on the server. */
  missing: string[];
}

type Role = "junk" | "sent" | "trash";

/** Gmail's older XLIST called Junk `\Spam`. */
const FLAGS: Record<Role, string[]> = { junk: ["\\junk", "\\spam"], sent: ["\\sent"], trash: ["\\trash"] };

/** Where several exist, the earlier name wins. */
const NAMES: Record<Role, string> = {
  junk: `Junk, Junk Email, Junk E-mail, Spam, Spamverdacht, Junk Mail, Bulk, Bulk Mail, Unerwünscht,
    Courrier indésirable, Indésirables, Éléments indésirables, Pourriel, Pourriels, Correo no deseado, No deseado,
    Correo basura, Posta indesiderata, Indesiderata, Lixo Eletrônico, Lixo eletrónico, E-mail de Lixo,
    Ongewenste e-mail, Ongewenst, Skräppost, Uønsket e-mail, Uønsket post, Søppelpost, Roskaposti,
    Wiadomości-śmieci, Niechciane, Nevyžádaná pošta, Nevyžiadaná pošta, Levélszemét, E-mail nedorit,
    Gereksiz E-posta, İstenmeyen, Спам, Нежелательная почта, Небажана пошта, Ανεπιθύμητη αλληλογραφία, Ανεπιθύμητα,
    דואר זבל, البريد العشوائي, 迷惑メール, 垃圾邮件, 垃圾郵件, 정크 메일, 스팸, 스팸함, 스팸메일함, Thư rác, อีเมลขยะ`,
  sent: `Sent, Sent Items, Sent Messages, Sent Mail, Gesendet, Gesendete Elemente, Gesendete Objekte, Envoyés,
    Éléments envoyés, Messages envoyés, Enviados, Enviadas, Elementos enviados, Itens Enviados, Posta inviata,
    Inviata, Inviati, Verzonden, Verzonden items, Skickat, Skickade, Sendt, Sendt post, Sendte elementer,
    Lähetetyt, Wysłane, Elementy wysłane, Odeslané, Odeslaná pošta, Odoslané, Elküldött elemek, Trimise,
    Gönderilmiş Öğeler, Gönderilenler, Отправленные, Надіслані, Απεσταλμένα, פריטים שנשלחו, العناصر المرسلة,
    送信済み, 送信済みアイテム, 送信済みメール, 已发送, 已发送邮件, 寄件備份, 보낸 편지함, Đã gửi`,
  trash: `Trash, Deleted Items, Deleted Messages, Deleted, Bin, Papierkorb, Gelöscht, Gelöschte Elemente,
    Gelöschte Objekte, Corbeille, Éléments supprimés, Papelera, Elementos eliminados, Lixeira, Itens Excluídos,
    Itens Eliminados, Cestino, Posta eliminata, Prullenbak, Verwijderde items, Papperskorg, Papperskorgen,
    Borttaget, Papirkurv, Slettet post, Slettede elementer, Roskakori, Poistetut, Kosz, Elementy usunięte, Koš,
    Odstraněná pošta, Kuka, Törölt elemek, Coș de gunoi, Çöp kutusu, Silinmiş Öğeler, Корзина, Удаленные, Кошик,
    Видалені, Διαγραμμένα, פריטים שנמחקו, العناصر المحذوفة, ゴミ箱, ごみ箱, 削除済みアイテム, 已删除, 已删除邮件,
    垃圾桶, 휴지통, 지운 편지함, Thùng rác`,
};

/** Levels under which a provider keeps its own folders. `Archive/Junk` is the user's, and never the Junk folder. */
const TOP_LEVELS = /^(INBOX|\[Gmail\]|\[Google Mail\])$/i;

/** Yahoo's name for Junk. Beside another junk folder, it is more likely where the user files newsletters. */
const MAY_HOLD_GOOD_MAIL = /bulk( ?mail)?$/i;

/** A name without letter case, accents, spaces or hyphens. */
function folded(name: string): string {
  return name
    .normalize("NFKD")
    .replace(/[\p{M}\s_-]/gu, "")
    .toLowerCase();
}

function flagged(entry: FolderEntry, flags: string[]): boolean {
  return entry.flags.some((flag) => flags.includes(flag.toLowerCase()));
}

export function isSelectable(entry: FolderEntry): boolean {
  return !flagged(entry, ["\\noselect", "\\nonexistent"]);
}

/** The best fit first. */
function byName(entries: FolderEntry[], role: Role, prefix: string): string[] {
  const names = NAMES[role].split(",").map(folded);
  const ranked = entries.flatMap(({ path, delimiter }) => {
    const own = prefix && path.startsWith(prefix) ? path.slice(prefix.length) : path;
    const [first = "", second, third] = delimiter ? own.split(delimiter) : [own];
    if (third !== undefined || (second !== undefined && !TOP_LEVELS.test(first))) return [];
    const rank = names.indexOf(folded(second ?? first));
    return rank < 0 ? [] : [{ path, rank: second === undefined ? rank : rank + names.length }];
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ path }) => path);
}

/** The folder that the user means by `name`, which may lack the server's prefix and use `/` between levels. */
function bySetting(entries: FolderEntry[], name: string, prefix: string): string | undefined {
  const exact = entries.find(({ path }) => path === name);
  if (exact) return exact.path;
  const plain = (text: string): string => text.normalize().toLowerCase();
  return entries.find(({ path, delimiter }) => {
    const meant = name.replaceAll("/", delimiter || "/");
    return [meant, prefix + meant].map(plain).includes(plain(path));
  })?.path;
}

/** Gives folders their roles: by the settings, then by special-use flag, then by name. */
export function assignRoles(
  all: FolderEntry[],
  settings: AccountSettings["folders"],
  prefix: string,
  junkInUse?: string,
): Folders {
  const entries = all.filter(isSelectable);
  const missing: string[] = [];
  const chosen = (name: string): string[] => {
    const path = bySetting(entries, name, prefix);
    if (path === undefined) missing.push(name);
    return path === undefined ? [] : [path];
  };
  const others = entries.filter(({ path }) => path !== "INBOX");
  const withoutRole = others.filter((entry) => !flagged(entry, Object.values(FLAGS).flat()));
  const candidates = (role: Role): string[] => {
    const marked = others.filter((entry) => flagged(entry, FLAGS[role]));
    const paths = marked.map(({ path }) => path);
    return [...new Set([...byName(marked, role, prefix), ...paths, ...byName(withoutRole, role, prefix)])];
  };
  const find = (role: Role): string | undefined => {
    const name = settings[role];
    // A folder that was chosen and is gone is reported, not replaced by a guess.
    return name ? chosen(name).find((path) => path !== "INBOX") : candidates(role)[0];
  };
  const [found, sent, trash] = [find("junk"), find("sent"), find("trash")];
  const inUse = others.find(({ path }) => path === junkInUse)?.path;
  // Mail clients create junk folders of their own. Spam stays with the folder in which the user is used to finding it.
  const junk = settings.junk ? found : (inUse ?? found);
  const listed = (names: string[], ...except: (string | undefined)[]): string[] =>
    [...new Set(names.flatMap(chosen))].filter((path) => !except.includes(path));
  return {
    junk,
    otherJunk: candidates("junk").filter((path) => path !== junk && !MAY_HOLD_GOOD_MAIL.test(path)),
    rivalJunk: found === junk ? undefined : found,
    junkInUseIsGone: junkInUse !== undefined && inUse === undefined,
    sent,
    trash,
    watch: ["INBOX", ...listed(settings.watch, "INBOX", junk, sent, trash)],
    ham: listed(settings.ham, "INBOX", junk),
    spam: listed(settings.spam, "INBOX", junk),
    missing,
  };
}
