# What Windows PowerShell has and PowerShell for Linux lacks, after Microsoft's documentation. The machine is a file.
function Read-Machine { Get-Content -Raw $env:MACHINE_FILE | ConvertFrom-Json -AsHashtable }
function Set-User($change) {
  $machine = Read-Machine
  & $change $machine
  ConvertTo-Json $machine -Depth 5 | Set-Content "$env:MACHINE_FILE.new"
  Move-Item -Force "$env:MACHINE_FILE.new" $env:MACHINE_FILE
}

function Get-Process($Id) { @{ HasExited = $false } }

# An alias wins over the script's own function of this name.
Set-Alias Get-Drives Get-MachineDrives
function Get-MachineDrives {
  [pscustomobject]@{ Name = 'C:\'; VolumeLabel = ''; TotalSize = 1e11; IsReady = $true; DriveType = [IO.DriveType]::Fixed }
  (Read-Machine).sticks | ForEach-Object {
    [pscustomobject]@{ Name = "$($_.letter):\"; VolumeLabel = $_.label; TotalSize = 8e9; IsReady = $true; DriveType = [IO.DriveType]::Removable }
  }
}

function Get-CimInstance {
  [CmdletBinding()] param([Parameter(Position = 0)] $ClassName, $Namespace, $Filter)
  $machine = Read-Machine
  if ($machine.cimFailure) { throw $machine.cimFailure }
  $letters = @('C') + @($machine.sticks | ForEach-Object letter)
  switch ($ClassName) {
    MSFT_Partition { $letters | ForEach-Object { @{ DriveLetter = [char]$_; DiskNumber = [uint32][char]$_ } } }
    MSFT_Disk {
      $letters | ForEach-Object {
        $bus = if ($_ -eq 'C') { 17 } else { 7 }
        @{ Number = [uint32][char]$_; IsBoot = $_ -eq 'C'; IsSystem = $false; CimInstanceProperties = @{ BusType = @{ Value = $bus } } }
      }
    }
    Win32_UserProfile { if ($machine.user.hasProfile -and $Filter -eq "SID='$($machine.user.SID)'") { @{ LocalPath = 'C:\Users\VitrineKiosk' } } }
    default { throw "Invalid class $ClassName" }
  }
}

class MemberExistsException : Exception {}
function Get-LocalUser { $user = (Read-Machine).user; if ($user) { [pscustomobject]$user } }
function New-LocalUser {
  [CmdletBinding()] param($Name, [ValidateLength(0, 48)] [string] $Description, [switch] $NoPassword, [switch] $UserMayNotChangePassword)
  Set-User { param($m) $m.user = @{ Name = $Name; Description = $Description; SID = $m.nextSid; groups = @() } }
  Get-LocalUser
}
function Set-LocalUser { [CmdletBinding()] param($SID, [bool] $PasswordNeverExpires) Set-User { param($m) $m.user.neverExpires = $PasswordNeverExpires } }
function Enable-LocalUser { [CmdletBinding()] param($SID) Set-User { param($m) $m.user.isEnabled = $true } }
function Disable-LocalUser { [CmdletBinding()] param($SID) Set-User { param($m) $m.user.isEnabled = $false } }
function Add-LocalGroupMember {
  [CmdletBinding()] param($SID, $Member)
  if ($SID -in (Read-Machine).user.groups) { throw [MemberExistsException]::new() }
  Set-User { param($m) $m.user.groups += $SID }
}
function Remove-LocalGroupMember {
  [CmdletBinding()] param($SID, $Member)
  Set-User { param($m) $m.user.groups = @($m.user.groups | Where-Object { $_ -ne $SID }) }
}

# The declarations are really compiled. The calls then go to this class, as Linux has no such libraries.
class WindowsLibraries {
  static [int] CreateProfile([string] $sid, [string] $name, [Text.StringBuilder] $path, [int] $size) {
    if ((Read-Machine).user.hasProfile) { return 0x800700B7 }
    Set-User { param($m) $m.user.hasProfile = $true }
    return 0
  }
  static [bool] PostMessage([IntPtr] $window, [int] $message, [IntPtr] $what, [IntPtr] $state) {
    Set-User { param($m) $m.monitorPower = [int]$state }
    return $true
  }
  static [void] mouse_event([int] $flags, [int] $x, [int] $y, [int] $data, [IntPtr] $extra) {}
}
function Add-Type([switch] $PassThru, $Name, $MemberDefinition) {
  Microsoft.PowerShell.Utility\Add-Type -Name $Name -MemberDefinition $MemberDefinition -ErrorAction Stop
  [WindowsLibraries]
}

function Get-ChildItem($Path) {
  if ($Path -ne 'Cert:/CurrentUser/Root') { throw "Cannot find path $Path" }
  (Read-Machine).roots | ForEach-Object { [Security.Cryptography.X509Certificates.X509Certificate2]::CreateFromPem($_) }
}
