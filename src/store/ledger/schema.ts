/** Each entry takes the ledger one format further. A released entry never changes. Times are epoch ms. */
export const MIGRATIONS = [
  `
  CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

  CREATE TABLE folders (
    path TEXT PRIMARY KEY,
    uidValidity INTEGER NOT NULL,
    lastUid INTEGER NOT NULL DEFAULT 0,
    modseq TEXT,
    surveyed INTEGER NOT NULL DEFAULT 0
  ) WITHOUT ROWID;

  CREATE TABLE copies (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    folder TEXT NOT NULL,
    side TEXT NOT NULL,
    uid INTEGER,
    gone INTEGER NOT NULL DEFAULT 0,
    fingerprint TEXT NOT NULL,
    receivedAt INTEGER NOT NULL,
    notedAt INTEGER NOT NULL,
    lesson TEXT NOT NULL,
    pinned INTEGER NOT NULL DEFAULT 0,
    UNIQUE (folder, uid)
  );
  CREATE INDEX copies_by_fingerprint ON copies (fingerprint);
  CREATE INDEX copies_unplaced ON copies (folder) WHERE uid IS NULL AND gone = 0;
  CREATE INDEX copies_ripening ON copies (folder, lesson, notedAt) WHERE lesson IN ('read', 'answered');

  CREATE TABLE rulings (
    fingerprint TEXT PRIMARY KEY,
    sender TEXT NOT NULL,
    label TEXT,
    at INTEGER NOT NULL,
    hold TEXT,
    wish TEXT
  ) WITHOUT ROWID;
  CREATE INDEX rulings_rescued ON rulings (sender) WHERE label = 'ham';
  CREATE INDEX rulings_wished ON rulings (wish) WHERE wish IS NOT NULL;

  CREATE TABLE history (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    sweep INTEGER,
    at INTEGER NOT NULL,
    action TEXT NOT NULL,
    copy INTEGER,
    fingerprint TEXT NOT NULL,
    subject TEXT NOT NULL,
    sender TEXT NOT NULL,
    score INTEGER,
    verdict TEXT,
    reason TEXT NOT NULL,
    folder TEXT,
    starred INTEGER NOT NULL DEFAULT 0,
    undone INTEGER NOT NULL DEFAULT 0,
    request TEXT,
    earlier TEXT
  );
  CREATE INDEX history_by_fingerprint ON history (fingerprint);
  CREATE INDEX history_by_time ON history (at);
  CREATE UNIQUE INDEX history_by_request ON history (request) WHERE request IS NOT NULL;

  CREATE TABLE excerpts (fingerprint TEXT PRIMARY KEY, at INTEGER NOT NULL, packed BLOB NOT NULL);

  CREATE TABLE tasks (
    copy INTEGER PRIMARY KEY,
    entry INTEGER,
    marks TEXT NOT NULL,
    target TEXT,
    state TEXT NOT NULL DEFAULT 'recorded',
    sentAt INTEGER,
    duplicate INTEGER
  );
  CREATE INDEX tasks_by_entry ON tasks (entry);

  CREATE TABLE addresses (address TEXT PRIMARY KEY, own INTEGER NOT NULL) WITHOUT ROWID;
  `,
  `
  ALTER TABLE rulings RENAME TO verdicts;
  ALTER TABLE verdicts RENAME hold TO stay;
  ALTER TABLE verdicts RENAME wish TO pendingMove;
  ALTER TABLE verdicts ADD returnedAt INTEGER NOT NULL DEFAULT 0;
  INSERT INTO verdicts (fingerprint, sender, at, stay)
    SELECT DISTINCT fingerprint, '', 0, 'unrecorded' FROM copies WHERE pinned
    ON CONFLICT DO UPDATE SET stay = coalesce(stay, excluded.stay);
  UPDATE history SET earlier = json_remove(
    json_set(earlier, '$.stay', earlier ->> 'hold', '$.pendingMove', earlier ->> 'wish'), '$.hold', '$.wish'
  ) WHERE earlier IS NOT NULL;

  ALTER TABLE copies DROP pinned;
  ALTER TABLE copies RENAME lesson TO learning;
  UPDATE copies SET learning = iif(learning = 'open', 'awaits-training', 'excluded')
    WHERE learning IN ('open', 'none');

  CREATE TABLE unreadable (
    id INTEGER PRIMARY KEY,
    folder TEXT NOT NULL,
    uid INTEGER,
    attempts INTEGER NOT NULL,
    retryAt INTEGER,
    UNIQUE (folder, uid)
  );
  INSERT INTO unreadable (folder, uid, attempts, retryAt)
    SELECT folder, uid, 1, 0 FROM copies WHERE fingerprint = '' AND NOT gone;
  DELETE FROM copies WHERE fingerprint = '';

  CREATE TABLE identities (
    key TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    sendingKey TEXT,
    PRIMARY KEY (key, fingerprint)
  ) WITHOUT ROWID;
  CREATE INDEX identities_by_sending ON identities (sendingKey);

  ALTER TABLE folders ADD numberedAt INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE folders ADD verified INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE folders ADD mayLackMail INTEGER NOT NULL DEFAULT 1;
  ALTER TABLE folders ADD shortSince INTEGER;
  ALTER TABLE folders ADD surveyedAt INTEGER;
  ALTER TABLE folders ADD firstNewUid INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE folders ADD newestArrival INTEGER NOT NULL DEFAULT 0;
  UPDATE folders SET
    surveyedAt = iif(surveyed, coalesce((SELECT CAST(value AS INTEGER) FROM facts WHERE name = 'trainedAt'), 0), NULL),
    newestArrival = coalesce((SELECT max(receivedAt) FROM copies WHERE folder = path), 0);
  ALTER TABLE folders RENAME surveyed TO hasBeenRead;

  ALTER TABLE tasks ADD numberedAt INTEGER;
  ALTER TABLE tasks ADD attempts INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE tasks ADD retryAt INTEGER DEFAULT 0;
  UPDATE tasks SET numberedAt = 0 WHERE state = 'recorded' OR sentAt IS NOT NULL;
  `,
  `
  ALTER TABLE copies ADD sender TEXT;
  ALTER TABLE copies ADD domain TEXT AS (substr(sender, instr(sender, '@') + 1));
  ALTER TABLE copies ADD list TEXT;
  ALTER TABLE copies ADD attention INTEGER NOT NULL DEFAULT 0;
  DROP INDEX copies_ripening;
  UPDATE copies SET attention = (learning != 'unread') + (learning = 'answered'), learning = 'waiting'
    WHERE learning IN ('unread', 'read', 'answered');
  CREATE INDEX copies_waiting ON copies (folder) WHERE learning = 'waiting' AND NOT gone;
  CREATE INDEX copies_undescribed ON copies (folder) WHERE sender IS NULL AND uid > 0;
  CREATE INDEX copies_by_sender ON copies (sender, attention > 0, receivedAt) WHERE sender != '';
  CREATE INDEX copies_by_domain ON copies (domain, attention > 0, receivedAt) WHERE domain != '';
  CREATE INDEX copies_by_list ON copies (list, attention > 0, receivedAt) WHERE list != '';

  ALTER TABLE folders ADD side TEXT;
  ALTER TABLE folders ADD unseen INTEGER;
  ALTER TABLE folders ADD backlog INTEGER NOT NULL DEFAULT 0;

  CREATE INDEX verdicts_by_sender ON verdicts (sender, at) WHERE label IS NOT NULL;

  CREATE TABLE sent (key TEXT PRIMARY KEY) WITHOUT ROWID;
  -- They included the authors of redirected mail. The next sweep reads Sent again, and finds the true ones.
  DELETE FROM addresses WHERE own;
  `,
];
