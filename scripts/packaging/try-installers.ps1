#Requires -Version 7
# Installs each installer in release/ silently, has the installed app sign and verify, and uninstalls.
# For a machine that will be thrown away: it needs an administrator, and leaves test keys and records behind.
param([switch]$MustBeSigned)
$ErrorActionPreference = 'Stop'

$work = (New-Item -ItemType Directory (Join-Path $env:TEMP "Sealbench try $PID")).FullName
$received = 0
$report = "$work\co$([char]0xfb)t report.xml"
Set-Content $report '<Report/>'

function Assert($condition, $claim) {
  if (-not $condition) { throw "Not so: $claim" }
  Write-Host "ok: $claim"
}

# -Wait also waits for the copy of itself that an uninstaller starts.
function Invoke-Program($program, $arguments) {
  $code = (Start-Process $program $arguments -Wait -PassThru).ExitCode
  Assert ($code -eq 0) "$program $arguments exits with 0 (it gave $code)"
}

function Invoke-Sealbench($folder) {
  $output = & "$folder\bin\sealbench.cmd" @args --json
  Assert ($LASTEXITCODE -eq 0) "sealbench $args exits with 0 (it gave $LASTEXITCODE and $output)"
  $output | ConvertFrom-Json
}

function Assert-Signed($file) {
  if ($MustBeSigned) { Assert ((Get-AuthenticodeSignature $file).Status -eq 'Valid') "$file is signed" }
}

function Test-App($folder, $hive) {
  Assert (-not (Test-Path "$folder\STAND-IN.txt")) 'it is no stand-in'
  Assert (Test-Path "${hive}:\Software\Classes\.dcarcsf") 'the file type is registered'
  Get-ChildItem $folder -Recurse -Include *.exe, *.dll, *.node | ForEach-Object { Assert-Signed $_.FullName }
  Assert (Invoke-Sealbench $folder doctor).hasAddon 'the PKCS#11 addon loads'

  $null = Invoke-Sealbench $folder sign $report --practice --force
  Assert ((Invoke-Sealbench $folder verify "$report.dcarcsf").verdict -eq 'valid') 'a practice signature is valid'
  $viaWindow = & "$folder\Sealbench.exe" --cli '--' verify "$report.dcarcsf" --json | Where-Object { $_ } | ConvertFrom-Json
  Assert ($viaWindow.verdict -eq 'valid') '--cli reaches the command'
  $null = Invoke-Sealbench $folder repo add "$report.dcarcsf"
  $script:received++
  Assert ((Invoke-Sealbench $folder repo check).records -eq $script:received) 'every earlier record is kept'

  foreach ($key in $keys) {
    $null = Invoke-Sealbench $folder sign $report --store --cert $key.SerialNumber --force --offline
    $trust = '--trust', "$work\$($key.Thumbprint).cer", '--offline', '--no-revocation'
    Assert ((Invoke-Sealbench $folder verify "$report.dcarcsf" @trust).verdict -eq 'valid') "$($key.Subject) signs from the store"
  }

  $window = Start-Process "$folder\Sealbench.exe" "-- `"$report.dcarcsf`"" -PassThru
  for ($tries = 0; $tries -lt 60 -and $window.MainWindowTitle -notlike '*Sealbench*'; $tries++) {
    Start-Sleep 1
    $window.Refresh()
  }
  Assert ($window.MainWindowTitle -like '*Sealbench*') 'the window opens'
  Assert ($window.CloseMainWindow() -and $window.WaitForExit(30000)) 'the window closes'
  Get-Process Sealbench -ErrorAction Ignore | Wait-Process -Timeout 30
}

function Test-Removed($folder, $hive) {
  Assert (-not (Test-Path "$folder\Sealbench.exe")) 'the program is gone'
  Assert (-not (Test-Path "${hive}:\Software\Classes\Sealbench.SignedFile")) 'the file type is gone'
  Assert (Test-Path "$env:LOCALAPPDATA\Sealbench\repository") "the user's data is kept"
}

# A CryptoAPI provider's key has a key spec, and a CNG one's has none.
$keySpecs = @{ 'Microsoft Software Key Storage Provider' = 'None'; 'Microsoft Enhanced Cryptographic Provider v1.0' = 'Signature' }
$keys = foreach ($provider in $keySpecs.Keys) {
  $key = New-SelfSignedCertificate -Type Custom -Subject "CN=Test of $provider" -Provider $provider `
    -KeyAlgorithm RSA -KeyLength 2048 -HashAlgorithm SHA1 -KeyUsage DigitalSignature, NonRepudiation `
    -KeySpec $keySpecs[$provider] -CertStoreLocation Cert:\CurrentUser\My
  [IO.File]::WriteAllBytes("$work\$($key.Thumbprint).cer", $key.RawData)
  $key
}

$setup = (Get-Item release\Sealbench-*.exe).FullName
$msi = (Get-Item release\Sealbench-*.msi).FullName
Assert-Signed $setup
Assert-Signed $msi
$forMachine = "$env:ProgramFiles\Sealbench"

foreach ($case in @('/currentuser', "$env:LOCALAPPDATA\Programs\Sealbench", 'HKCU'), @('/allusers', $forMachine, 'HKLM')) {
  $scope, $folder, $hive = $case
  Invoke-Program $setup "/S $scope"
  Invoke-Program $setup '/S'
  Test-App $folder $hive
  Invoke-Program "$folder\Uninstall Sealbench.exe" '/S'
  Test-Removed $folder $hive
}

Invoke-Program msiexec "/i `"$msi`" /qn"
Test-App $forMachine HKLM
Invoke-Program msiexec "/x `"$msi`" /qn"
Test-Removed $forMachine HKLM
