import * as z from 'zod/mini';
import type { Stick } from './stick';

/**
 * Prints a line of JSON at start, whenever the ready drives change, and for each failure. It stays running because
 * PowerShell takes longer to start than a stick may take to play.
 */
export const driveWatcherScript = (parentPid: number): string => `
function Get-Drives { [IO.DriveInfo]::GetDrives() }
$storage = 'root/Microsoft/Windows/Storage'
$parent = Get-Process -Id ${parentPid}
$last = $null
while (-not $parent.HasExited) {
  try {
    $drives = @(Get-Drives | Where-Object { $_.DriveType -in 'Removable', 'Fixed' -and $_.IsReady })
    $view = ($drives | ForEach-Object { $_.Name + $_.VolumeLabel + $_.TotalSize }) -join '|'
    if ($view -cne $last) {
      $report = @{
        drives = @($drives | ForEach-Object { @{ root = $_.Name; label = $_.VolumeLabel; type = [string]$_.DriveType; size = $_.TotalSize } })
        partitions = @(Get-CimInstance -Namespace $storage MSFT_Partition -ErrorAction Stop | ForEach-Object { @{ letter = [string]$_.DriveLetter; disk = $_.DiskNumber } })
        disks = @(Get-CimInstance -Namespace $storage MSFT_Disk -ErrorAction Stop | ForEach-Object { @{ number = $_.Number; bus = $_.CimInstanceProperties['BusType'].Value; system = ($_.IsBoot -or $_.IsSystem) } })
      }
      [Console]::Out.WriteLine((ConvertTo-Json $report -Compress -Depth 3))
      $last = $view
    }
  } catch {
    [Console]::Out.WriteLine((ConvertTo-Json @{ error = $_.Exception.Message } -Compress))
    $last = $null
    Start-Sleep -Seconds 1
  }
  Start-Sleep -Milliseconds 200
}`;

const reportSchema = z.object({
  drives: z.array(
    z.object({ root: z.string(), label: z.nullable(z.string()), type: z.string(), size: z.number() }),
  ),
  partitions: z.array(z.object({ letter: z.string(), disk: z.nullable(z.number()) })),
  disks: z.array(
    z.object({ number: z.nullable(z.number()), bus: z.nullable(z.number()), system: z.boolean() }),
  ),
});

const lineSchema = z.union([reportSchema, z.object({ error: z.string() })]);

const BUS = { scsi: 1, usb: 7, sd: 12, mmc: 13 };
/** Built-in card readers turn up on these. So do soldered disks, which are not removable. */
const READER_BUSES = [BUS.scsi, BUS.sd, BUS.mmc];

/** The sticks in one line of the watcher's output. The bus decides, since a USB SSD calls itself fixed. */
export function parseDriveReport(line: string): Stick[] | { error: string } {
  let report: z.infer<typeof lineSchema>;
  try {
    report = lineSchema.parse(JSON.parse(line.trim()));
  } catch {
    return { error: `PowerShell says: ${line.trim().slice(0, 200)}` };
  }
  if ('error' in report) return report;
  const { drives, partitions, disks } = report;
  return drives.flatMap(({ root, label, type, size }) => {
    const letter = root.charAt(0).toUpperCase();
    const number = partitions.find((partition) => partition.letter.toUpperCase() === letter)?.disk;
    const disk = disks.find((candidate) => candidate.number !== null && candidate.number === number);
    if (!disk || disk.system) return [];
    const isStick = disk.bus === BUS.usb || (type === 'Removable' && READER_BUSES.includes(disk.bus ?? 0));
    return isStick ? [{ id: `${root} ${label ?? ''} ${size}`, name: label || `${letter}:`, root }] : [];
  });
}
