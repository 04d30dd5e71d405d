import { join } from "node:path";
import type { Launch, ServiceDefinition } from "./definition.js";
import { keeperFile } from "./keeper.js";
import { type WindowsCommand, windowless } from "./windowless.js";
import { xmlText } from "./xml.js";

const TASK = "Spambroom";

function taskText({ program, args }: WindowsCommand, user: string): string {
  // The repeated trigger restarts a task that ended; IgnoreNew makes it a no-op while one runs. It goes by the
  // clock, since a logon trigger would repeat only from the next logon on.
  // The defaults would stop the task on battery power and after three days.
  return `\ufeff<?xml version="1.0" encoding="UTF-16"?>
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <RegistrationInfo><Description>Spambroom spam filter</Description></RegistrationInfo>
  <Triggers>
    <LogonTrigger><UserId>${xmlText(user)}</UserId></LogonTrigger>
    <TimeTrigger>
      <Repetition><Interval>PT5M</Interval></Repetition>
      <StartBoundary>2020-01-01T00:00:00</StartBoundary>
    </TimeTrigger>
  </Triggers>
  <Principals>
    <Principal id="User">
      <UserId>${xmlText(user)}</UserId>
      <LogonType>InteractiveToken</LogonType>
      <RunLevel>LeastPrivilege</RunLevel>
    </Principal>
  </Principals>
  <Settings>
    <MultipleInstancesPolicy>IgnoreNew</MultipleInstancesPolicy>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
  </Settings>
  <Actions Context="User">
    <Exec>
      <Command>${xmlText(program)}</Command>
      <Arguments>${xmlText(args)}</Arguments>
    </Exec>
  </Actions>
</Task>
`;
}

export function scheduledTask(launch: Launch, folder: string, user: string): ServiceDefinition {
  const task = join(folder, "service-task.xml");
  // A task cannot set variables, and Node's --env-file never replaces one that is set, as PATH always is.
  const keeper = keeperFile(join(folder, "service-launch.json"), launch);
  const end = { command: ["schtasks", "/End", "/TN", TASK], mayFail: true };
  return {
    manager: "Task Scheduler",
    files: [
      { path: task, text: taskText(windowless(launch, keeper.path), user), encoding: "utf16le" },
      keeper,
    ],
    start: [
      end,
      { command: ["schtasks", "/Create", "/TN", TASK, "/XML", task, "/F"] },
      { command: ["schtasks", "/Run", "/TN", TASK] },
    ],
    stop: [end, { command: ["schtasks", "/Delete", "/TN", TASK, "/F"] }],
    forget: [],
    advice: [],
    keeper: { file: keeper.path, startedBy: "manager" },
  };
}
