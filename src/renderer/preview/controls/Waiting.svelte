<p class="quiet" role="status">Reading the file…</p>

<style>
  /* Most files are read before this appears, so nothing flickers. */
  p {
    margin: auto;
    animation: wait 0.3s step-end;
  }

  @keyframes wait {
    from {
      visibility: hidden;
    }
  }
</style>
