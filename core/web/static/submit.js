// Saves the user a click. Without scripts, the form's button does the same.
/* global document */
document.forms[0].submit();
