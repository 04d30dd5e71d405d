export interface FolderEntry {
  path: string;
  /** Separates the levels of `path`; empty on a server without levels. */
  delimiter: string;
  /** Such as `\Junk` or `\Noselect`. */
  flags: string[];
}

/** What a folder's flag or name says that it is for. `noMail` holds notes, appointments or mail that is yet to be sent. */
export type Kind = "junk" | "sent" | "trash" | "archive" | "all" | "drafts" | "noMail" | "view";

/** Those of RFC 6154 and 8457, of Gmail's older XLIST (`\Spam`, `\AllMail`, `\Starred`, `\Inbox`) and of Fastmail. */
const FLAGS: Record<Kind, string[]> = {
  junk: ["\\junk", "\\spam"],
  sent: ["\\sent"],
  trash: ["\\trash"],
  archive: ["\\archive"],
  all: ["\\all", "\\allmail"],
  drafts: ["\\drafts"],
  noMail: ["\\templates", "\\scheduled", "\\memos"],
  view: ["\\flagged", "\\important", "\\starred", "\\inbox", "\\snoozed"],
};

/** Where several exist, the earlier name wins. */
const NAMES: Record<Kind, string> = {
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
  archive: `Archive, Archives, Archived, Archiv, Archivo, Archivados, Archivio, Arquivo, Arquivo Morto, Archief, Arkiv,
    Arkisto, Archiwum, Archívum, Arhivă, Arşiv, Архив, Архів, Αρχειοθέτηση, ארכיון, الأرشيف, アーカイブ, 存档, 归档, 封存,
    보관, 보관함, Lưu trữ`,
  all: "",
  drafts: `Drafts, Draft, Entwürfe, Entwurf, Brouillons, Borradores, Bozze, Rascunhos, Concepten, Utkast, Kladder,
    Kladd, Luonnokset, Wersje robocze, Kopie robocze, Robocze, Szkice, Koncepty, Piszkozatok, Ciorne, Schițe, Taslaklar,
    Черновики, Чернетки, Πρόχειρα, טיוטות, المسودات, 下書き, 草稿, 草稿箱, 임시 보관함, Thư nháp`,
  noMail: `Templates, Vorlagen, Modèles, Plantillas, Modelli, Modelos, Sjablonen, Mallar, Skabeloner, Maler, Szablony,
    Šablony, Шаблоны, テンプレート, 模板,
    Outbox, Unsent Messages, Postausgang, Boîte d'envoi, Bandeja de salida, Posta in uscita, Caixa de Saída, Postvak UIT,
    Utkorg, Utkorgen, Udbakke, Utboks, Lähtevät, Skrzynka nadawcza, Pošta k odeslání, Giden Kutusu, Исходящие, Вихідні,
    送信トレイ, 发件箱, 寄件匣, 보낼 편지함,
    Scheduled, Send Later, Geplant, Planifiés, Programmés, Programados, Programmati, Agendados, Gepland,
    Notes, Notizen, Notas, Note, Notities, Anteckningar, Noter, Notater, Muistiinpanot, Notatki, Poznámky, Notlar,
    Заметки, Нотатки, メモ, 便笺, 备忘录, 메모,
    Calendar, Kalender, Calendrier, Calendario, Agenda, Kalenteri, Kalendarz, Kalendář, Naptár, Takvim, Календарь,
    予定表, 日历, 行事曆, 일정,
    Contacts, Suggested Contacts, Emailed Contacts, Kontakte, Contactos, Contatos, Contatti, Contactpersonen, Kontakter,
    Yhteystiedot, Kontakty, Névjegyek, Kişiler, Контакты, 連絡先, 联系人, 連絡人, 연락처,
    Tasks, Aufgaben, Tâches, Tareas, Attività, Tarefas, Taken, Uppgifter, Opgaver, Oppgaver, Tehtävät, Zadania, Úkoly,
    Feladatok, Görevler, Задачи, タスク, 任务, 작업,
    Journal, Diario, Logboek, Dziennik, Deník, Дневник, ジャーナル, 日记,
    Sync Issues, Synchronisierungsprobleme, Problèmes de synchronisation, Problemas de sincronización,
    Problemi di sincronizzazione, Problemas de Sincronização, Synchronisatieproblemen, Synkroniseringsproblem,
    Problemy z synchronizacją, Ошибки синхронизации, 同期の問題, 同步问题,
    Conversation History, Verlauf der Unterhaltung, Historique des conversations, Historial de conversaciones,
    Cronologia conversazioni, Histórico de Conversa, Gesprekgeschiedenis, Chats,
    RSS Feeds, RSS Subscriptions, RSS-Abonnements, Flux RSS, Fuentes RSS, Public Folders, Öffentliche Ordner`,
  view: "Snoozed",
};

/** Levels under which a provider keeps its own folders. `Archive/Junk` is the user's, and never the Junk folder. */
const TOP_LEVELS = /^(INBOX|\[Gmail\]|\[Google Mail\])$/i;

/** Anywhere in a name, as in `Old spam`. To pass over a good folder costs less than to learn spam as good mail. */
const SPAM_WORDS =
  /junk|spam|phish|quarant|quarentena|cuarentena|karant|kwarantanna|pourriel|indesirable|спам|карантин|迷惑|垃圾/;

/** A name without letter case, accents, spaces, hyphens or apostrophes. */
function folded(name: string): string {
  return name
    .normalize("NFKD")
    .replace(/[\p{M}\s_'’-]/gu, "")
    .toLowerCase();
}

const foldedNames = new Map<Kind, string[]>();

/** The place of a name among those of its kind, or -1. */
function rankOf(name: string, kind: Kind): number {
  if (!foldedNames.has(kind)) foldedNames.set(kind, NAMES[kind].split(",").map(folded).filter(Boolean));
  return foldedNames.get(kind)!.indexOf(folded(name));
}

export function isNamed(name: string, ...kinds: Kind[]): boolean {
  return kinds.some((kind) => rankOf(name, kind) >= 0);
}

export function speaksOfSpam(name: string): boolean {
  return SPAM_WORDS.test(folded(name)) || isNamed(name, "junk");
}

export function isFlagged({ flags }: FolderEntry, ...kinds: Kind[]): boolean {
  return flags.some((flag) => kinds.some((kind) => FLAGS[kind].includes(flag.toLowerCase())));
}

export function isSelectable({ flags }: FolderEntry): boolean {
  return !flags.some((flag) => /^\\(noselect|nonexistent)$/i.test(flag));
}

/** The levels of the path below the server's prefix and a provider's own level, and whether there was such a level. */
export function levelsOf(
  { path, delimiter }: FolderEntry,
  prefix: string,
): { levels: string[]; nested: boolean } {
  const own = prefix && path.startsWith(prefix) ? path.slice(prefix.length) : path;
  const levels = delimiter ? own.split(delimiter) : [own];
  const nested = levels.length > 1 && TOP_LEVELS.test(levels[0]!);
  return { levels: nested ? levels.slice(1) : levels, nested };
}

/** The top-level folders with a name of this kind, the best fit first. */
export function byName(entries: FolderEntry[], kind: Kind, prefix: string): string[] {
  const ranked = entries.flatMap((entry) => {
    const { levels, nested } = levelsOf(entry, prefix);
    const rank = levels.length === 1 ? rankOf(levels[0]!, kind) : -1;
    return rank < 0 ? [] : [{ path: entry.path, nested, rank }];
  });
  return ranked
    .sort((a, b) => Number(a.nested) - Number(b.nested) || a.rank - b.rank)
    .map(({ path }) => path);
}

/** Whether the folder lies below `parent`. Where all paths begin with `INBOX.`, that does not put them in the Inbox. */
export function isBelow({ path, delimiter }: FolderEntry, parent: string, prefix: string): boolean {
  return delimiter !== "" && parent + delimiter !== prefix && path.startsWith(parent + delimiter);
}
